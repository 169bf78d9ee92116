package mapping

// The tables of this file are model-labelled, and written as newEdition reads them.
// NACE agrees with ISIC on divisions but numbers their parts in its own way, so
// it has lines for each division in which that changes the GTAP sector.

const (
	crops     = "pdr wht gro v_f osd c_b pfb ocr"
	livestock = "ctl oap rmk wol"
)

const isic4Sections = `A 01 03;B 05 09;C 10 33;D 35 35;E 36 39;F 41 43;G 45 47;H 49 53;I 55 56;J 58 63;K 64 66
L 68 68;M 69 75;N 77 82;O 84 84;P 85 85;Q 86 88;R 90 93;S 94 96;T 97 98;U 99 99`

// The lettered parts are the OECD's of 24, the ONS's of 20 and Eurostat's of 68.
const isic4Sectors = `0111 wht gro osd v_f;0112 pdr;0113 v_f c_b;0114 c_b;0115 ocr;0116 pfb;0119 ocr
0121-0125 v_f;0126 osd;0127-0129 ocr;013 ocr;0141 ctl rmk;0142-0143 ctl;0144 ctl rmk wol;0145-0146 oap;0149 oap wol
015-016 ` + crops + ` ` + livestock + `;017* fsh;02 frs;03 fsh
05 coa;061 oil;062 gas;07-08 oxt;091 oil gas;099 oxt
101 cmt omt;102-103 ofd;104 vol;105 mil;1061 pcr ofd;1062 ofd;1071 ofd;1072 sgr;1073-1075 ofd;1079 ofd;108 ofd;11-12 b_t
13 tex;14 wap;15 lea;16 lum;17-18 ppp;19 p_c;201-202 chm;203* chm / tex;20A chm;20B chm;20C chm;21 bph;22 rpp;23 nmm
241 i_s;242 nfm;2431 i_s;2432 nfm;24A i_s;24B nfm;251 fmp;252* fmp / ome;259 fmp
261-264 ele;265-267 ele / ome;268* ele / crp;27 eeq;281 ome;282 ome;29 mvh;30 otn
31 omf;321-324 omf;325 omf / ome;329 omf;33 omf / ome
351 ely;352 gdt;353 ely / gdt;36 wtr;37 wtr / osg;381-382 wtr / osg;383* wtr / omf;39 wtr / osg;41-43 cns;45-47 trd
49 otp;50 wtp;51 atp;52 whs;53 cmn;55-56 afs;581 cmn / ppp;582 cmn / obs;591 cmn / ros;592* cmn / ppp;60 cmn / ros;61 cmn
62 cmn / obs;631 cmn / obs;639* cmn / ros;64 ofi;65 ins;661 ofi;662* ins / ofi;663 ofi;681 rsa dwe;682 rsa;68A dwe;68B rsa
69-74 obs;75 obs / osg;77-78 obs;79 obs / otp;80-82 obs;84 osg;85 edu;86-88 hht
90-93 ros;94 ros / osg;95 ros / trd;96-98 ros;99 osg`

const nace2Sectors = `0111 wht gro osd v_f;0112 pdr;0113 v_f c_b;0114 c_b;0115 ocr;0116 pfb;0119 ocr
0121-0125 v_f;0126 osd;0127-0129 ocr;013 ocr;0141 ctl rmk;0142-0144 ctl;0145 ctl rmk wol;0146-0147 oap;0149 oap wol
015-016 ` + crops + ` ` + livestock + `;017* fsh
1011 cmt omt;1012-1013 omt;102-103 ofd;104 vol;105 mil;1061 pcr ofd;1062 ofd;107 ofd;1081 sgr;1082-1086 ofd;1089 ofd;109 ofd
201-205 chm;206* chm / tex;20A chm;20B chm;20C chm
241-243 i_s;244 nfm;2451-2452 i_s;2453-2454 nfm;24A i_s;24B nfm;251-253 fmp;254* fmp / ome;255-257 fmp;259 fmp
281-284 ome;289 ome;681 rsa;682 rsa dwe;683 rsa;68A dwe;68B rsa`

// The sections of two letters are NACE's.
const isic3Sections = `A 01 02;B 05 05;C 10 14;D 15 37;E 40 41;F 45 45;G 50 52;H 55 55;I 60 64;J 65 67;K 70 74
L 75 75;M 80 80;N 85 85;O 90 93;P 95 97;Q 99 99;CA 10 12;CB 13 14;DA 15 16;DB 17 18;DC 19 19;DD 20 20;DE 21 22
DF 23 23;DG 24 24;DH 25 25;DI 26 26;DJ 27 28;DK 29 29;DL 30 33;DM 34 35;DN 36 37`

const isic3Sectors = `0111 ` + crops + `;0112-0113 v_f ocr;0121 ctl rmk wol;0122 oap wol
013-014 ` + crops + ` ` + livestock + `;015* fsh;02 frs;05 fsh;10 coa;11 oil gas;12-14 oxt
1511 cmt omt;1512-1513 ofd;1514 vol;152 mil;1531 pcr ofd;1532-1533 ofd;1541 ofd;1542 sgr;1543-1544 ofd;1549 ofd;155 b_t;16 b_t
17 tex;18 wap;19 lea;20 lum;21 ppp;221 cmn / ppp;222-223 ppp;231-232 p_c;233* chm / p_c
241 chm;2421-2422 chm;2423 bph;2424 chm;2429 chm;243* chm / tex;25 rpp;26 nmm;271 i_s;272 nfm;2731 i_s;2732 nfm;28 fmp
291-292 ome;293 eeq;30 ele;31 eeq;32 ele;3311 ele omf / ome;3312-3313 ele / ome;332-333 ele / ome;34 mvh;35 otn;36 omf;37 wtr / omf
401 ely;402 gdt;403 ely / gdt;41 wtr;45 cns;50-51 trd;521-525 trd;526* ros / trd;55 afs
60 otp;61 wtp;62 atp;6301-6303 whs;6304* obs / otp;6309 whs;64 cmn;65 ofi;66 ins;671 ofi;672* ins / ofi
701 rsa dwe;702 rsa;70A dwe;70B rsa;71 obs;72 cmn / obs;73-74 obs;75 osg;80 edu;851 hht;852* obs / osg;853 hht
90 wtr / osg;91 ros / osg;9211-9213 cmn / ros;9214 ros;9219 ros;922 cmn / ros;923-924 ros;93 ros;95-97 ros;99 osg`

const nace1Sectors = `0111 ` + crops + `;0112-0113 v_f ocr;0121 ctl rmk;0122 ctl rmk wol;0123-0124 oap;0125 oap wol
013-014 ` + crops + ` ` + livestock + `;015* fsh
1511 cmt omt;1512-1513 omt;152-153 ofd;154 vol;155 mil;1561 pcr ofd;1562 ofd;157 ofd;1581-1582 ofd;1583 sgr;1584-1589 ofd;159 b_t
241-243 chm;244 bph;245-246 chm;247* chm / tex;271-273 i_s;274 nfm;2751-2752 i_s;2753-2754 nfm;291-296 ome;297 eeq
331 ele omf / ome;332-335 ele / ome;521-526 trd;527* ros / trd;631-632 whs;633* obs / otp;634 whs
701 rsa;702 rsa dwe;703 rsa;70A dwe;70B rsa;921-922 cmn / ros;923 ros;924 cmn / ros;925-927 ros`

func isic3() *edition {
	return newEdition("isic3", "ISIC rev. 3", isic3Sectors).lettered(isic3Sections, "C")
}
func isic4() *edition {
	return newEdition("isic4", "ISIC rev. 4", isic4Sectors).lettered(isic4Sections, "D")
}
func nace1() *edition { return isic3().revised("nace1", "NACE rev. 1", nace1Sectors) }
func nace2() *edition { return isic4().revised("nace2", "NACE rev. 2", nace2Sectors) }
