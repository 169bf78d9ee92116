package mapping

import (
	"slices"
	"strings"
	"unicode"

	"github.com/samgraft/samgraft/gtap/sectors"
)

// beaSectors links the summary codes of the US Bureau of Economic Analysis, with
// the older ones on the last line. The links are model-labelled. GTAP has no place
// for scrap (Used) or for noncomparable imports (Other), which get the nearest.
const beaSectors = `111CA ` + crops + ` ` + livestock + `;113FF frs fsh;211 oil gas;212 coa oxt;213 oil gas oxt;22 ely gdt wtr;23 cns
321 lum;327 nmm;331 i_s nfm;332 fmp;333 ome;334 ele / ele ome;335 eeq;3361MV mvh;3364OT otn;337 omf;339 omf / omf ome
311FT cmt omt vol mil pcr sgr ofd b_t;313TT tex;315AL wap lea;322 ppp;323 ppp;324 p_c;325 chm bph;326 rpp
42 trd;441 trd;445 trd;452 trd;4A0 trd;481 atp;482 otp;483 wtp;484 otp;485 otp;486 otp;487OS whs cmn;493 whs
511 cmn / ppp obs;512 cmn / ros;513 cmn / cmn ros;514 cmn / obs;521CI ofi;523 ofi;524 ins;525 ofi;HS dwe;ORE rsa;532RL obs
5411 obs;5415 cmn / obs;5412OP obs;55 obs;561 obs;562 wtr / osg;61 edu;621 hht;622 hht;623 hht;624 hht
711AS ros;713 ros;721 afs;722 afs;81 ros trd;GFGD osg;GFGN osg;GFE cmn;GSLG osg edu hht;GSLE osg;USED omf;OTHER obs
44RT trd;531 rsa dwe;622HO hht;GFG osg`

// beaScheme also reports whether the codes prove the list: most are BEA's, and
// one at least has its form of figures and letters.
func beaScheme(codes []string, c sectors.Classification) (s scheme, proved bool) {
	table := parseLinks(beaSectors)
	s = scheme{"the built-in BEA concordance", c, each(func(code string) []string {
		return inClassification(table[strings.ToUpper(strings.TrimSpace(code))], c)
	})}
	known := s.known(codes)
	return s, 2*len(known) > len(codes) && slices.ContainsFunc(known, func(code string) bool {
		return strings.ContainsFunc(code, unicode.IsDigit) && strings.ContainsFunc(code, unicode.IsLetter)
	})
}
