package emit

import (
	"github.com/samgraft/samgraft/gtap"
)

// budgets books the households and the government of a MyGTAP base.
func (b *builder) budgets(c *gtap.Country, u *gtap.Budgets) {
	byHousehold := func(first int, m gtap.Matrix) {
		for i, row := range m {
			for h, v := range row {
				b.put(first+i, b.households+h, v)
			}
		}
	}
	byHousehold(b.domestic, u.Consumption[gtap.Domestic].Basic)
	byHousehold(b.imported, u.Consumption[gtap.Imported].Basic)
	byHousehold(b.domesticTax, u.Consumption[gtap.Domestic].Tax)
	byHousehold(b.importedTax, u.Consumption[gtap.Imported].Tax)
	byHousehold(b.foreign, u.Outflows[:gtap.Aid])
	for h, transfers := range u.Transfers {
		household := b.households + h
		for f := range c.Factors {
			b.put(household, b.factor+f, u.Earnings.Basic[f][h])
		}
		for k, v := range transfers {
			b.put(b.households+k, household, v)
		}
		for k, inflows := range u.Inflows[:gtap.Aid] {
			b.put(household, b.foreign+k, inflows[h])
		}
		b.put(household, b.government, u.Lines[gtap.FromGovernmentLine][h])
		b.put(b.incomeTax, household, u.Earnings.Tax.ColumnSum(h))
		b.put(b.depreciation, household, u.Lines[gtap.DepreciationLine][h])
		b.put(b.investment, household, u.Saving(h))
	}
	const aid = int(gtap.Aid)
	b.put(b.government, b.foreign+aid, u.Inflows.RowSum(aid))
	b.put(b.foreign+aid, b.government, u.Outflows.RowSum(aid))
	for k := range u.Inflows {
		b.put(b.investment, b.foreign+k, u.Outflows.RowSum(k)-u.Inflows.RowSum(k))
	}
	b.collect(c, b.government)
	b.put(b.investment, b.government, u.GovernmentSaving(c))
	b.put(b.investment, b.depreciation, c.Depreciation)
}
