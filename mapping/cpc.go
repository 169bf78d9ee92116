package mapping

// cpc1Sectors is model-labelled, as is cpc2Sectors. GTAP's 57 sectors define
// farming and food by these codes; other products go with the industry that makes them.
const cpc1Sectors = `0111 wht;0112 gro;0113-0114 pdr;0115-0116 gro;0119 gro;012-013 v_f;014 osd;015-017 ocr;018 c_b
0191 ocr;0192 pfb;0193-0194 ocr;0199 ocr;0211 ctl;0212 oap;0291 rmk;0292-0295 oap;0296 wol;0297-0298 oap;0299 ctl;03 frs;04 fsh
11 coa;1201 oil;1202 gas;1203 oil;13-16 oxt;171 ely;172 gdt;173-174 ely / gdt;18 wtr
21111-21112 cmt;21113-21114 omt;21115-21119 cmt;2112-2114 omt;212-215 ofd;2161 cmt;2162 omt;2163-2169 vol;217-218 vol;22 mil
2311-2315 ofd;2316 pcr;2317-2318 ofd;232-234 ofd;235 sgr;236-237 ofd;239 ofd;24-25 b_t
26-27 tex;281 tex;282-283 wap;29 lea;31 lum;321 ppp;322-325 cmn / ppp;326-328 ppp;331-335 p_c;336-337* chm / p_c
34 chm;351 chm;352 bph;353-354 chm;355* chm / tex;36 rpp;37 nmm;38 omf;39 wtr / omf;411-412 i_s;413-416 nfm;42 fmp
43 ome;441-446 ome;447* fmp / ome;448 eeq;449 ome;45 ele;46 eeq;47 ele;481 ele omf / ome;482-484 ele / ome
491-492 mvh;493-496 otn;499 otn;51-52 obs;53-54 cns;61-62 trd;63 afs;64 otp;65 wtp;66 atp;671-677 whs;678* obs / otp;679 whs;68 cmn
6911 ely;6912 gdt;692 wtr;711-712 ofi;713-714 ins;715 ofi;716 ins / ofi;717 ofi
72111 dwe;72112 rsa;7212-7213 rsa;722 rsa;73 obs;81-83 obs;841-842 cmn;843 cmn / obs;844 cmn / ros;845 ros;85 obs
8611-8612 ` + crops + ` ` + livestock + `;8613 fsh;8614 frs;8615 fsh;862 oil gas oxt;863 ely gdt wtr
871 omf trd / ome trd;872 ros / trd;873 omf / ome;88 omf;891 ppp;892 rpp;893 i_s nfm fmp;894 wtr / omf
91 osg;92 edu;93 hht;94 wtr / osg;95 ros / osg;961 cmn / ros;962-969 ros;97-98 ros;99 osg`

// cpc2Sectors has the divisions that version 2 numbers anew. Releases 2.0 and
// 2.1 part the fats differently, so 215 has both the animal and the vegetable ones.
const cpc2Sectors = `0111 wht;0112 gro;0113 pdr;0114-0119 gro;012-013 v_f;014 osd;015 v_f;016 ocr;017 v_f;018 c_b
0191 ocr;0192 pfb;0193-0197 ocr;0199 ocr;0211-0213 ctl;0214-0215 oap;0219 oap;022 rmk;023 oap;0241 ctl;0242 oap
0291-0293 oap;0294 wol;0295-0296 oap
21111-21112 cmt;21113-21114 omt;21115-21119 cmt;2112 omt;21131-21132 cmt;21133-21134 omt;21135-21139 cmt;2114 omt;2115 cmt
2116-2119 omt;212-214 ofd;215 cmt omt vol;216-219 vol
6411 otp;6412 wtp;6413 otp wtp atp;6421-6422 otp;6423 wtp;6424-6425 atp;651 otp;652 wtp;653 atp;6601 otp;6602 wtp;6603 atp;67 whs
841-842 cmn;843 cmn / obs;844 cmn / ros;845 ros;846 cmn / ros;851-854 obs;855* obs / otp;859 obs`

func cpc1() *edition { return newEdition("cpc1", "CPC version 1", cpc1Sectors) }
func cpc2() *edition { return cpc1().revised("cpc2", "CPC version 2", cpc2Sectors) }
