package gtap

import (
	"regexp"
	"slices"
	"strings"
)

// globalSet lists every label of a file, in GTAP's GDX files.
const globalSet = "GlobalSet"

// stamp is the end of a symbol's description, in which GTAP's GDX files give the
// header and its sets: "Population [[POP :REG]]". After it this package adds the
// type of a header that has no labels.
var stamp = regexp.MustCompile(`^(?s)(.*?) ?\[\[([^:]{1,4}):([^\]]*)\]\](?: (1C|2I|2R|RL))?$`)

// stamped is what a symbol's description says.
type stamped struct {
	long, header, kind string
	sets               []string
}

func readStamp(text string) stamped {
	m := stamp.FindStringSubmatch(text)
	if m == nil {
		return stamped{long: text}
	}
	return stamped{m[1], strings.TrimSpace(m[2]), m[4], strings.FieldsFunc(m[3], func(r rune) bool { return r == '*' || r == ' ' })}
}

// standardHeader is a header that is known by its name or its coefficient's.
type standardHeader struct {
	name, coefficient string
	// shapes has a letter for each dimension, for each form of the header: the
	// letters of axisLetters, or ? for some other set.
	shapes []string
}

// axisLetters names the axes, in their order.
const axisLetters = "cafrm"

func parseStandard(lines ...string) []standardHeader {
	var list []standardHeader
	for _, line := range lines {
		words := strings.Fields(line)
		list = append(list, standardHeader{words[0], words[1], words[2:]})
	}
	return list
}

func standardParameters() []standardHeader {
	return parseStandard(
		"ESBT ESUBT a ar", "ESBC ESUBC a ar", "ESBV ESUBVA a ar", "ETRQ ETRAQ a ar", "ESBQ ESUBQ c cr",
		"INCP INCPAR cr", "SUBP SUBPAR cr", "ESBG ESUBG r", "ESBI ESUBI r", "ESBD ESUBD c cr", "ESBM ESUBM c cr",
		"ESBS ESUBS m", "ETRE ETRAE f fr", "RFLX RORFLEX r", "RDLT RORDELTA", "EFLG ENDOWFLAG f?", "SLUG SLUG f",
		"SBTR ESUBTR ar", "SBCR ESUBCR ar", "SBVR ESUBVAR ar", "SBDR ESUBDR cr", "SBMR ESUBMR cr")
}

func (l Layout) standardHeaders() []standardHeader {
	list := slices.Concat(standardParameters(), parseStandard(
		"DVER DVER", "DVER VERNUM", "DPSM DPSM r", "DPSM DPARSUM r", "DPSM CDPSM r",
		"FTRV FTRV far", "FBEP FBEP far", "ISEP ISEP cr? car?", "CSEP CSEP car?", "OSEP OSEP cr", "PTAX PTAX car", "TVOM TVOM cr",
		"TFRV TFRV crr", "ADRV ADRV crr", "XTRV XTRV crr", "MFRV MFRV crr", "VRRV VRRV crr", "PURV PURV crr",
		"VMTS VMTS ?crr", "VTSS VTSS ?crr", "VTSS TFRVSA ?crr"))
	for _, f := range l.flows() {
		shape := ""
		for _, a := range f.axes {
			shape += axisLetters[a : a+1]
		}
		list = append(list, standardHeader{f.name, f.name, []string{shape}})
		if f.name == "VTWR" {
			list = append(list, standardHeader{f.name, "VTMFSD", []string{shape}})
		}
	}
	return list
}

func findStandard(list []standardHeader, name string) (standardHeader, bool) {
	for _, h := range list {
		if strings.EqualFold(h.name, name) || strings.EqualFold(h.coefficient, name) {
			return h, true
		}
	}
	return standardHeader{}, false
}

// setNames returns the names under which a GDX file may have an axis.
func (l Layout) setNames(a axis) []string {
	return [...][]string{
		commodityAxis: {l.choose("TRAD_COMM", "COMM"), "COMM", "TRAD_COMM", "H2"},
		activityAxis:  {l.choose("PROD_COMM", "ACTS")},
		factorAxis:    {l.choose("ENDW_COMM", "ENDW"), "ENDW", "ENDW_COMM", "H6"},
		regionAxis:    {"REG", "H1"},
		marginAxis:    {l.choose("MARG_COMM", "MARG"), "MARG", "MARG_COMM"},
	}[a]
}

// setHeader returns the header in which a sets file has a set.
func (l Layout) setHeader(set string) string {
	if header, ok := map[string]string{
		"REG": l.choose("H1", "REG"), "TRAD_COMM": "H2", "ENDW_COMM": "H6", "CGDS_COMM": "H9", "MARG_COMM": "MARG",
		"DREG": l.choose("DH1", "DREG"), "DTRAD_COMM": "DH2", "DENDW_COMM": "DH6", "DMARG_COMM": "DMAR", "TARSET": "TARS",
		"DCOMM": "DCOM", "DACTS": "DACT", "DENDW": "DEND", "DMARG": "DMAR",
		"ENDWS": "ENDS", "ENDWM": "ENDM", "ENDWF": "ENDF", "ENDWC": "ENDC", "ENDWL": "ENDL", "ENDWT": "ENDT",
	}[strings.ToUpper(set)]; ok {
		return header
	}
	return strings.ToUpper(set)
}

// mappedFrom returns the headers that may list what a mapping header maps, or nil.
func mappedFrom(header string) []string {
	for _, k := range setKinds() {
		if v6, v7, targets := k.aggregationHeaders(); strings.EqualFold(header, targets) {
			return []string{v7, v6}
		}
	}
	return nil
}
