// Package example invents a world and a national SAM from a seed, because GTAP's
// data cannot be shipped. The numbers are plausible, and describe no real place.
package example

import (
	"strconv"
	"strings"

	"github.com/samgraft/samgraft/gtap"
)

// class is a broad kind of sector.
type class int

const (
	crops class = iota
	livestock
	extraction
	food
	materials
	equipment
	utilities
	services
	classes
)

// sector is what the invention needs to know of a standard sector.
type sector struct {
	class class
	// size is its weight in demand, and traded the usual share of imports in its use.
	size, traded float64
	// nexus is the sectors of the invented SAM that share it.
	nexus []string
	// buyer is the sector that takes most of it, if one does.
	buyer string
}

// sectorTable has a line for each class. An entry is a code, a size, an import
// share in percent, the Nexus sectors, and perhaps the main buyer.
const sectorTable = `pdr 3 2 rice pcr;wht 2 25 ocer ofd;gro 3 15 maiz+ocer ofd;v_f 9 12 puls+root+vege+frui;osd 2 20 oils vol;c_b 1 1 sugr sgr;pfb 1 20 cott tex;ocr 3 25 toba+coff+ocrp
ctl 3 4 catt+oliv cmt;oap 5 4 poul+oliv omt;rmk 2 1 catt mil;wol 0.2 20 oliv tex
frs 2 8 fore lum;fsh 2 8 fish;coa 3 25 mine ely;oil 12 50 mine p_c;gas 4 35 mine ely;oxt 5 30 mine i_s;omn 5 30 mine i_s
cmt 4 12 food;omt 5 12 food;vol 3 30 food;mil 5 12 food;pcr 3 10 food;sgr 2 20 food;ofd 17 15 food;b_t 9 12 beve
tex 8 35 text wap;wap 6 40 text;lea 3 40 text;lum 5 20 wood;ppp 12 15 wood;p_c 20 22 chem;chm 20 35 chem;bph 7 45 chem;rpp 10 28 chem;crp 37 35 chem;nmm 10 14 nmet cns;i_s 14 25 metl;nfm 9 45 metl;fmp 12 20 metl
ele 22 55 mach;eeq 11 45 mach;ome 20 45 mach;mvh 20 40 mach;otn 7 40 mach;omf 8 35 oman
ely 18 2 elec;gdt 3 3 elec;wtr 6 1 watr;cns 85 1 cons
trd 85 2 trad;afs 25 5 hotl;otp 28 5 tran;wtp 4 20 tran;atp 6 30 tran;whs 7 8 tran;cmn 35 6 comm;ofi 35 5 fsrv;ins 10 8 fsrv;isr 10 8 fsrv;rsa 25 1 real;obs 65 9 bsrv;ros 22 4 osrv;osg 50 1 padm+educ+heal;edu 25 1 educ;hht 40 1 heal;dwe 40 0.01 real`

func sectorsOf(codes gtap.Names) []sector {
	sectors := make([]sector, len(codes))
	for k, line := range strings.Split(sectorTable, "\n") {
		for entry := range strings.SplitSeq(line, ";") {
			f := append(strings.Fields(entry), "")
			if at := codes.Index(f[0]); at >= 0 {
				size, _ := strconv.ParseFloat(f[1], 64)
				traded, _ := strconv.ParseFloat(f[2], 64)
				sectors[at] = sector{class(k), size, traded / 100, strings.Split(f[3], "+"), f[4]}
			}
		}
	}
	if codes.Index("afs") < 0 { // among the 57, hotels are part of trade
		sectors[codes.Index("trd")].nexus = []string{"trad", "trad", "trad", "hotl"}
	}
	return sectors
}

// affinity is how much a class of buyer (column) likes a class of input (row).
var affinity = [classes][classes]float64{
	crops:      {4, 8, .1, 9, .1, .01, .01, .1},
	livestock:  {.5, 3, .05, 5, .05, .01, .01, .1},
	extraction: {.1, .05, 2, .2, 1, .05, .5, .01},
	food:       {.05, 3, .05, 4, .05, .01, .01, .4},
	materials:  {1.5, .4, 1, .6, 3, 2, 2.5, .6},
	equipment:  {.3, .2, 1, .1, .3, 4, .9, .4},
	utilities:  {.2, .2, .6, .2, .4, .2, .5, .3},
	services:   {.3, .3, .5, .5, .5, .5, .5, 1},
}

// By class: the share of value added in costs, labour's share of it, and the
// weights in investment and in household spending.
var (
	valueAdded = [classes]float64{.6, .42, .62, .25, .28, .3, .4, .62}
	wageShare  = [classes]float64{.45, .45, .22, .45, .48, .55, .5, .58}
	invested   = [classes]float64{.01, .1, .01, .001, .04, 1.2, .01, .07}
	consumed   = [classes]float64{1, .5, .1, 2.4, .4, .4, .7, 1}
)
