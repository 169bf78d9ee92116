package mapping

import (
	"slices"
	"strings"

	"github.com/samgraft/samgraft/ingest/sheet"
)

// nexusSectors links the codes of IFPRI's Nexus SAMs, in their lists of 42 and
// of 58, to GTAP's 65 sectors. The links are model-labelled.
const nexusSectors = `maiz gro;sorg gro;rice pdr;ocer gro wht;puls v_f;gnut osd;oils osd;cass v_f;root v_f;vege v_f
sugr c_b;toba ocr;cott pfb;frui v_f;coco ocr;coff ocr;ocrp ocr;catt ctl rmk;poul oap;oliv oap ctl wol;fore frs;fish fsh
mine oxt coa oil gas;coal coa;coil oil;ngas gas;omin oxt
food ofd cmt omt vol mil pcr sgr;meat cmt omt mil ofd;fveg ofd;foil vol;gmll pcr ofd;sref sgr;beve b_t;ptob b_t
text tex wap lea;clth wap;leat lea;wood lum ppp;chem chm bph rpp p_c;petr p_c;nmet nmm;metl i_s nfm fmp
mach ele eeq ome mvh otn;oman omf;elec ely gdt;watr wtr;cons cns;trad trd;tran otp wtp atp whs;hotl afs;comm cmn
fsrv ofi ins;real rsa dwe;bsrv obs;padm osg;educ edu;heal hht;osrv ros`

// nexusBroad are the codes that are narrower in the list of 58. Each gives up
// what the table's other sectors hold, but for the first of its GTAP sectors.
const nexusBroad = "mine food text chem"

// nexusTargets returns the GTAP sectors of each code, or nil for one that is not Nexus.
func nexusTargets(codes []string) [][]string {
	table := parseLinks(nexusSectors)
	keys, targets := make([]string, len(codes)), make([][]string, len(codes))
	var narrow []string
	for k, code := range codes {
		if keys[k] = sheet.Key(code); table[keys[k]] == nil {
			keys[k] = strings.TrimLeft(strings.TrimPrefix(keys[k], "c"), "-_ ")
		}
		if targets[k] = table[keys[k]]; !strings.Contains(nexusBroad, keys[k]) {
			narrow = append(narrow, targets[k]...)
		}
	}
	for k, own := range targets {
		if own != nil && strings.Contains(nexusBroad, keys[k]) {
			targets[k] = slices.DeleteFunc(slices.Clone(own), func(g string) bool { return g != own[0] && slices.Contains(narrow, g) })
		}
	}
	return targets
}
