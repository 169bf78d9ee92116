package ingest

import (
	"github.com/samgraft/samgraft/gtap"
)

// SAM is a social accounting matrix: Cells[i][j] is what account j pays to account i.
type SAM struct {
	Source   string
	Accounts []Account
	Cells    gtap.Matrix

	// marks holds what else the file says of each account, for telling its kind.
	marks []marks
	// inferred marks the accounts that their payments alone have placed.
	inferred []bool
	// address returns where a cell is in the file, such as "cell B7", or "".
	address func(i, j int) string
}

// marks are the texts that a file has beside an account's code.
type marks struct {
	// stem is the code without the group or the number that makes it unique.
	stem string
	// tags are its other labels, the most telling first.
	tags []string
}

// gap returns by how much an account's receipts exceed its payments.
func (s *SAM) gap(i int) float64 { return s.Cells.RowSum(i) - s.Cells.ColumnSum(i) }

// Where names a cell by its address and its two accounts.
func (s *SAM) Where(i, j int) string {
	accounts := "row " + s.Accounts[i].Code + ", column " + s.Accounts[j].Code
	if at := s.address(i, j); at != "" {
		return s.Source + ", " + at + " (" + accounts + ")"
	}
	return s.Source + ", " + accounts
}

// each visits the cells that are not zero.
func (s *SAM) each(visit func(receiver, payer int, v float64)) {
	for i, row := range s.Cells {
		for j, v := range row {
			if v != 0 {
				visit(i, j, v)
			}
		}
	}
}

// Flow returns what accounts of some kinds pay to accounts of others.
func (s *SAM) Flow(payers, receivers Kind) float64 {
	sum := 0.0
	s.each(func(i, j int, v float64) {
		if s.Accounts[i].Kind.Is(receivers) && s.Accounts[j].Kind.Is(payers) {
			sum += v
		}
	})
	return sum
}

func (s *SAM) transpose() {
	for i := range s.Cells {
		for j := range i {
			s.Cells[i][j], s.Cells[j][i] = s.Cells[j][i], s.Cells[i][j]
		}
	}
	address := s.address
	s.address = func(i, j int) string { return address(j, i) }
}

// A sheet keeps each account's Headings in a last column of this title, joined by the separator.
const (
	HeadingsColumn    = "headings in the source"
	HeadingsSeparator = " ¦ "
)

// Headings returns the labels that the source has for an account. Its kind is
// told by them, so a copy without them could be read to other totals.
func (s *SAM) Headings(account int) []string {
	return append([]string{s.marks[account].stem}, s.marks[account].tags...)
}
