package estimate

import (
	"math"
	"slices"

	"github.com/samgraft/samgraft/gtap"
	"github.com/samgraft/samgraft/ingest"
	"github.com/samgraft/samgraft/mapping"
)

// noFactor is the share of output below which a sector does not use a factor.
const noFactor = 1e-7

// piece is the part of a block that goes to one sector of the base.
type piece struct {
	mapping.Claim
	// share is of the block's output, and lean what its costs are tilted by.
	share, lean float64
	// What the last pass gave it.
	sales, costs, imports float64
}

// splitter divides a table among the base's sectors. Its rows and columns are
// blocks: the parts of source sectors that have the same claims, merged.
type splitter struct {
	ref    *Reference
	tuning Tuning
	blocks *Table
	pieces [][]piece // by block
	// blockOf is the block of each part of each source sector.
	blockOf regrouping
	factors [][]int
	// carveFactorTax is set if factor payments hold a tax that the source does not show.
	carveFactorTax bool

	out      *Table
	guided   [3]float64 // the flows divided by each guide
	landless float64    // land and resources that became capital
	portions []portion  // scratch
}

func newSplitter(t *Table, c *mapping.Concordance, ref *Reference, reported ingest.Kind, tuning Tuning) *splitter {
	s := &splitter{ref: ref, tuning: tuning, blockOf: make(regrouping, len(c.Parts)), carveFactorTax: !reported.Is(ingest.FactorTax)}
	var claims [][]mapping.Claim
	for p, parts := range c.Parts {
		for _, part := range parts {
			b := slices.IndexFunc(claims, func(o []mapping.Claim) bool {
				return slices.Equal(o, part.Claims) || len(o) == 1 && len(part.Claims) == 1 && o[0].Target == part.Claims[0].Target
			})
			if b < 0 {
				b, claims = len(claims), append(claims, part.Claims)
			}
			s.blockOf[p] = append(s.blockOf[p], weight{b, part.Share})
		}
	}
	s.blocks = t.regrouped(make([]ingest.Label, len(claims)), s.blockOf)
	s.factors = linkFactors(s.blocks, ref.factors)
	for b := range claims {
		portions := make([]portion, len(claims[b]))
		for k, claim := range claims[b] {
			portions[k] = portion{region: claim.Weight * ref.regionView.Output[claim.Target], world: claim.Weight * ref.worldView.Output[claim.Target], last: claim.Weight}
		}
		size := max(s.blocks.Output[b], math.SmallestNonzeroFloat32)
		divide(size, 0, portions, Limits{})
		s.pieces = append(s.pieces, make([]piece, len(portions)))
		for k, claim := range claims[b] {
			s.pieces[b][k] = piece{Claim: claim, share: portions[k].basic / size, lean: 1}
		}
	}
	return s
}

// split divides every block by the same block of the reference. The blocks'
// shares disagree, so a piece's costs would miss its sales; each pass moves
// them closer, which leaves the solver less to move.
func (s *splitter) split() *Table {
	divided := slices.ContainsFunc(s.pieces, func(p []piece) bool { return len(p) > 1 })
	for pass := 0; ; pass++ {
		s.pass()
		if !divided || pass >= s.tuning.Passes {
			return s.out
		}
	}
}

func (s *splitter) pass() {
	s.out, s.guided, s.landless = newTable(s.ref.regionView.Products, s.ref.factors), [3]float64{}, 0
	for _, pieces := range s.pieces {
		for k := range pieces {
			pieces[k].sales, pieces[k].costs, pieces[k].imports = 0, 0, 0
		}
	}
	for u := range s.blocks.sectors() + finalUsers {
		for o := range s.blocks.Purchases {
			for b := range s.pieces {
				s.splitPurchase(gtap.Origin(o), b, u)
			}
		}
		for f := 0; u < s.blocks.sectors() && f < len(s.factors); f++ {
			s.splitFactor(f, u)
		}
	}
	for b := range s.pieces {
		s.splitOutput(b)
		s.splitImports(b)
	}
}

// lay lists the portions of one row of the base in column u of the blocks.
// flows gives the reference's matrix, and paid says to weigh it with its tax.
func (s *splitter) lay(row int, claim float64, u int, flows func(*Table) gtap.Taxed, paid bool) {
	at := func(t *Table, column int) float64 {
		if paid {
			return max(flows(t).Paid(row, column), 0)
		}
		return max(flows(t).Basic[row][column], 0)
	}
	region, world, blend := s.ref.regionView, s.ref.worldView, flows(s.ref.blendView)
	if u >= s.blocks.sectors() {
		column := u - s.blocks.sectors() + region.sectors()
		s.portions = append(s.portions, portion{row: row, column: column, rate: blend.Rate(row, column),
			region: claim * at(region, column), world: claim * at(world, column), last: claim})
		return
	}
	for _, piece := range s.pieces[u] {
		// A sector that the region lacks has the world's technology.
		column, size := piece.Target, claim*piece.share*piece.lean*math.Abs(s.blocks.Output[u])
		usual := gtap.Ratio(at(world, column), world.Output[column], 0)
		s.portions = append(s.portions, portion{row: row, column: column, rate: blend.Rate(row, column),
			region: size * gtap.Ratio(at(region, column), region.Output[column], usual), world: size * usual, last: claim * piece.share})
	}
}

// book divides a flow among the portions laid, and charges it to the pieces of column u.
func (s *splitter) book(basic, tax float64, u int) {
	s.guided[divide(basic, tax, s.portions, limitsOfNet())] += math.Abs(basic)
	if u < s.blocks.sectors() {
		for k, p := range s.portions {
			s.pieces[u][k%len(s.pieces[u])].costs += p.basic + p.tax
		}
	}
}

func (s *splitter) splitPurchase(o gtap.Origin, b, u int) {
	basic, tax := s.blocks.Purchases[o].Basic[b][u], s.blocks.Purchases[o].Tax[b][u]
	if basic == 0 && tax == 0 {
		return
	}
	s.portions = s.portions[:0]
	for _, piece := range s.pieces[b] {
		s.lay(piece.Target, piece.Weight, u, func(t *Table) gtap.Taxed { return t.Purchases[o] }, false)
	}
	s.book(basic, tax, u)
	addTo(s.out.Purchases[o], s.portions)
	for k, p := range s.portions {
		if seller := &s.pieces[b][k*len(s.pieces[b])/len(s.portions)]; o == gtap.Domestic {
			seller.sales += p.basic
		} else {
			seller.imports += p.basic
		}
	}
}

func (s *splitter) splitFactor(f, u int) {
	basic, tax := s.blocks.FactorUse.Basic[f][u], s.blocks.FactorUse.Tax[f][u]
	if basic == 0 && tax == 0 {
		return
	}
	factorUse := func(t *Table) gtap.Taxed { return t.FactorUse }
	s.portions = s.portions[:0]
	for _, g := range s.factors[f] {
		s.lay(g, 1, u, factorUse, s.carveFactorTax)
	}
	employed := slices.ContainsFunc(s.portions, func(p portion) bool {
		return s.ref.factors[p.row].Kind.Is(ingest.Labour|ingest.Capital) || max(p.region, p.world) > noFactor*math.Abs(s.blocks.Output[u])
	})
	if !employed { // as land is outside farming
		s.portions, s.landless = s.portions[:0], s.landless+basic
		s.lay(s.ref.capital(), 1, u, factorUse, s.carveFactorTax)
	}
	s.book(basic, tax, u)
	for k, p := range s.portions {
		if s.carveFactorTax && p.rate > -1 {
			s.portions[k].basic, s.portions[k].tax = p.basic/(1+p.rate), p.basic*p.rate/(1+p.rate)
		}
	}
	addTo(s.out.FactorUse, s.portions)
}

// splitOutput gives each piece the output that it sells, and leans the next pass's costs towards it.
func (s *splitter) splitOutput(b int) {
	pieces, blend := s.pieces[b], s.ref.blendView
	portions := make([]portion, len(pieces))
	for k, p := range pieces {
		portions[k] = portion{region: max(p.sales, 0), last: p.share, rate: gtap.Ratio(blend.OutputTax[p.Target], blend.Output[p.Target], 0)}
	}
	divide(s.blocks.Output[b], s.blocks.OutputTax[b], portions, Limits{Low: -1, High: 0.5, Factor: 5})
	for k, p := range portions {
		piece := &pieces[k]
		s.out.Output[piece.Target] += p.basic
		s.out.OutputTax[piece.Target] += p.tax
		share := gtap.Ratio(p.basic, s.blocks.Output[b], piece.share)
		if piece.costs > 0 && share > 0 {
			piece.lean = min(max(piece.lean*piece.share/share*(p.basic-p.tax)/piece.costs, 1/s.tuning.MaxLean), s.tuning.MaxLean)
		}
		piece.share = share
	}
}

// splitImports gives each piece the imports that its users buy, less its part of the tariff.
func (s *splitter) splitImports(b int) {
	pieces, blend := s.pieces[b], s.ref.blendView
	portions := make([]portion, len(pieces))
	for k, p := range pieces {
		c := p.Target
		portions[k] = portion{region: max(p.imports, 0), last: p.Weight, rate: gtap.Ratio(blend.Tariff[c], blend.Imports[c]+blend.Tariff[c], 0)}
	}
	divide(s.blocks.Imports[b]+s.blocks.Tariff[b], s.blocks.Tariff[b], portions, Limits{Low: -1, High: 0.75, Factor: 20})
	for k, p := range portions {
		s.out.Imports[pieces[k].Target] += p.basic - p.tax
		s.out.Tariff[pieces[k].Target] += p.tax
	}
}
