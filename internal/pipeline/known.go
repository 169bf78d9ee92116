package pipeline

import (
	"errors"
	"strings"

	"github.com/samgraft/samgraft/gtap/audit"
	"github.com/samgraft/samgraft/ingest/sheet"
	"github.com/samgraft/samgraft/optimize"
)

// known reads the lists of what is known of a SAM: fixed cells and totals.
type known struct {
	*optimize.Square
	index map[string]int // of the accounts, by key
	notes *audit.Notes
}

func readKnown(s *optimize.Square, o BalanceOptions, notes *audit.Notes) error {
	k := known{s, map[string]int{}, notes}
	for i, code := range s.Accounts {
		k.index[sheet.Key(code)] = i
	}
	s.Fixed, s.Totals = map[[2]int]float64{}, map[int]float64{}
	err := k.read(o.Fix, k.fix, sheet.Field{Names: []string{"row", "receiver"}}, sheet.Field{Names: []string{"column", "col", "payer"}},
		sheet.Field{Names: []string{"value", "amount"}, Optional: true})
	if err != nil {
		return err
	}
	return k.read(o.Totals, k.total, sheet.Field{Names: []string{"account", "code", "label"}}, sheet.Field{Names: []string{"total", "value", "amount"}})
}

// read hands on each line of a list whose fields are accounts and then a number.
func (k known) read(path string, take func(r sheet.Record, accounts []int) error, fields ...sheet.Field) error {
	if path == "" {
		return nil
	}
	records, err := sheet.ReadList(path, fields...)
	if err != nil {
		return err
	}
	taken := 0
	for _, record := range records {
		accounts, err := k.accounts(record, len(fields)-1)
		if _, named := k.index[sheet.Key(record.Text(0))]; !named && (record.Alone() || sheet.IsTotal(record.Text(0))) {
			k.notes.Addf(audit.Warning, "line-skipped", record.Where(), "the line names no account, so it was taken for a remark").Advise("start a remark with #")
			continue
		}
		if err == nil {
			err = take(record, accounts)
		}
		if err != nil {
			return err
		}
		taken++
	}
	if taken == 0 {
		return audit.Usagef(path, "the list names no account").Advise(listColumns(fields))
	}
	return checkColumns(path, fields)
}

func (k known) accounts(r sheet.Record, fields int) ([]int, error) {
	var accounts []int
	for field := range fields {
		i, ok := k.index[sheet.Key(r.Text(field))]
		if !ok {
			return nil, audit.Dataf("unknown-account", r.Where(), "the table has no account %q", r.Text(field)).Advise(audit.Choices(r.Text(field), k.Accounts))
		}
		accounts = append(accounts, i)
	}
	return accounts, nil
}

func (k known) fix(r sheet.Record, accounts []int) (err error) {
	const value = 2
	i, j := accounts[0], accounts[1]
	v := k.Cells[i][j]
	if r.Text(value) != "" {
		if v, err = listNumber(r, value); err != nil {
			return err
		}
	}
	if earlier, ok := k.Fixed[[2]int{i, j}]; ok && earlier != v {
		return audit.Dataf("repeated-cell", r.Where(), "row %s, column %s is held at %v and at %v", k.Accounts[i], k.Accounts[j], earlier, v).Advise("keep one of the lines")
	}
	k.Fixed[[2]int{i, j}] = v
	return nil
}

func (k known) total(r sheet.Record, accounts []int) error {
	i := accounts[0]
	if r.Text(1) == "" {
		return audit.Dataf("not-a-number", r.Where(), "%s has no total", k.Accounts[i]).Advise("give its total, or delete the line")
	}
	v, err := listNumber(r, 1)
	if err != nil {
		return err
	}
	if earlier, ok := k.Totals[i]; ok && earlier != v {
		return audit.Dataf("repeated-account", r.Where(), "the total of %s is given as %v and as %v", k.Accounts[i], earlier, v).Advise("keep one of the lines")
	}
	k.Totals[i] = v
	return nil
}

// listNumber reads a number, with hints that suit a list: there a blank is no
// zero, and --decimal does not apply.
func listNumber(r sheet.Record, field int) (float64, error) {
	v, err := r.Number(field)
	if failure, ok := errors.AsType[*audit.Error](err); ok {
		failure.Hint = "write a plain number without thousands separators, such as 1234 or 1.2340"
	}
	return v, err
}

// checkColumns refuses a number that would be passed over by mistake: one
// without a heading, as 1,234 leaves in a CSV file, or one under another
// heading in a list that has no column of values.
func checkColumns(path string, fields []sheet.Field) error {
	book, err := sheet.Open(path, sheet.Detect)
	if err != nil {
		return err
	}
	for _, name := range book.Sheets {
		g, err := book.Grid(name)
		if err != nil {
			return err
		}
		if _, headed := g.List(fields...); headed || len(book.Sheets) == 1 {
			return strayNumber(g, fields)
		}
	}
	return nil
}

func strayNumber(g *sheet.Grid, fields []sheet.Field) error {
	last := len(fields) - 1
	_, headed := g.List(fields...)
	_, valued := g.List(append(fields[:last:last], sheet.Field{Names: fields[last].Names})...)
	titled := map[int]bool{}
	for r := range g.Rows() {
		filled := 0
		for c, text := range g.Row(r) {
			if text == "" {
				continue
			}
			filled++
			placed := filled <= last || valued && titled[c] || !headed && filled == len(fields)
			if !g.IsNumber(r, c) {
				titled[c] = true
			} else if !placed && !strings.HasPrefix(g.Text(r, 0), "#") {
				return audit.Usagef(g.Where(r, c), "the number %s is in none of the list's columns", text).
					Advise(listColumns(fields) + "; write numbers without thousands separators")
			}
		}
	}
	return nil
}

func listColumns(fields []sheet.Field) string {
	var names []string
	for _, f := range fields {
		names = append(names, f.Names[0])
	}
	return "it should have the columns " + strings.Join(names, ", ")
}
