package mapping

const (
	exceptWords = "except excluding excl without sauf hors excepto salvo"
	linkWords   = "and of the for et de des du d l la le les y del en"
	foods       = "cmt omt vol mil pcr sgr ofd"
)

// particularWords are targets, written as in newEdition, and the English, French
// and Spanish words that suggest them. Like generalWords, they are model-labelled.
const particularWords = `pdr: paddy, paddy rice, riz paddy, arroz cascara
pdr pcr: rice, riz, arroz
wht: wheat, ble, trigo
gro: maize, corn, barley, sorghum, millet, oat, rye, teff, other cereal, other grain, mais, orge, sorgho, maiz, cebada, sorgo
pdr wht gro: cereal, grain
v_f: vegetable, fruit, nut, pulse, bean, root, tuber, potato, cassava, banana, horticult*, legume, manioc, fruta, hortaliza, papa, yuca
osd: oilseed, oil seed, soy*, groundnut, sesame, sunflower, oleagin*, arachide, soja
c_b: sugarcane, sugar cane, sugar beet, canne a sucre, betterave, cana azucar
pfb: cotton, sisal, jute, plant fibre, coton, algodon
ocr: coffee, tea, cocoa, spice, flower, other crop, cash crop, tobacco leaf, fodder, cafe, cacao, flores
ctl: cattle, sheep, goat, bovin*, ovin, ovino, caprin*
oap: poultry, pig, swine, egg, honey, other livestock, volaille, porcin*, oeuf, aves, huevo
rmk: raw milk, dairy cattle, dairy farming, lait cru, leche cruda
wol: wool, silk, laine, lana
ctl oap rmk wol: livestock, animal production, elevage, ganader*, pecuari*
` + crops + `: crop, cultivo
frs: forest*, logging, sylvicult*, silvicult*
fsh: fish, fishing, fisher*, aquacult*, hunting, peche, chasse, pesca, acuicultura
coa: coal, lignite, coal mining, mining coal, charbon, houille, carbon mineral, hulla
oil: crude oil, crude petroleum, petrole brut, petroleo crudo
gas: natural gas, gaz naturel, gas natural
oil gas: oil gas, hydrocarbure, hidrocarburo
oxt: ore, ore mining, other mining, mineral mining, quarrying, minerai, carriere, cantera
cmt omt: meat, slaughter*, viande, carne
cmt: beef, mutton
omt: pork, poultry meat
vol: vegetable oil, edible oil, oils fat, fat, corps gras, huile, aceite
mil: dairy, milk, cheese, lait, laitier*, leche, lacteo
pcr: milled rice, processed rice, rice milling
pcr ofd: grain mill*, milling, molineria
sgr: sugar, sucre, azucar
ofd: baker*, bread, flour, confection*, feed, other food, seafood, processed fish, fish processing, preserved fish, preserved fruit, pasta, farine, boulanger*, panader*, harina
b_t: beverage, drink, beer, wine, spirit, tobacco, boisson, tabac, bebida, tabaco
tex: textil*, yarn, fabric, carpet, knitted, tejido
wap: apparel, clothing, garment, habillement, vetement, prenda, vestir
lea: leather, footwear, shoe, cuir, chaussure, cuero, calzado
lum: wood, timber, sawmill*, bois, madera
ppp: paper, pulp, printing, papier, imprimerie, papel, imprenta
cmn / ppp: publishing, edition, edicion
p_c: petroleum, refiner*, coke, fuel, petroleum coal, raffinage, refinacion, combustible
chm: chemical, fertili*, paint, soap, pesticide, chimi*, engrais, quimic*
bph: pharmac*, medicin*, farmac*
rpp: rubber, plastic, polymer, tyre, caoutchouc, plastique, caucho, plastico
nmm: cement, glass, ceramic, concrete, brick, non metallic, nonmetallic, ciment, verre, non metallique, cemento, vidrio, no metalico
i_s: iron, steel, ferrous, siderurgi*, acier, hierro, acero
oxt: iron ore, metal ore, non ferrous metal ore, non metallic mineral mining
nfm: non ferrous, nonferrous, aluminium, aluminum, copper, precious metal, non ferreux, cobre
i_s nfm: basic metal, primary metal, metallurgi*, metales comun*
fmp: metal product, fabricated metal, ouvrage metaux, productos metal*
ele: electronic, computer, electronique, electronico
ele / ome: instrument, optical
eeq: electrical, appliance, electrique, equipo electrico
ome: machine*, maquinaria
mvh: vehicle, automobile, vehicule, vehiculo, automotor*
otn: other transport equipment, ship, shipbuilding, boat, aircraft, rolling stock
mvh otn: transport equipment, transportation equipment, materiel transport, equipo transporte
omf: furniture, jewel*, toy, other manufactur*, meuble, mueble
ely: electricity, electric power, electricite, electricidad, energia electrica
gdt: gas supply, gas distribution, distribution gas, manufacture gas
ely gdt: electricity gas, electricite gaz, electricidad gas
wtr: water, eau, agua
wtr / osg: sewage, sewerage, waste, sanitation, assainissement, dechet, alcantarillado
cns: construc*, civil engineering, batiment, btp
trd: trade, wholesale, retail, commerce, comercio
afs: hotel*, restaura*, accommodation, catering, food service, food beverage service, hebergement, alojamiento
otp: road, rail, railway, pipeline, land transport*, road transport*, rail transport*, transport* terrestre
wtp: shipping, water transport*, sea transport*, transport* maritim*
atp: airline, air transport*, transport* aerien, transporte aereo
whs: warehous*, storage, transport support, entreposage, almacenamiento
otp wtp atp: transport*
cmn: communication, telecom*, post, postal, courier, comunicacion, correo
cmn / obs: software, computer programming, computer service, computer system, information service, informatique, informatica
cmn / ros: broadcasting, motion picture, television
ofi: financ*, bank*, banque, banca
ins: insurance, pension, assurance, seguro
rsa dwe: real estate, immobili*, inmobiliari*
dwe: dwelling, imputed rent, owner occupi*, housing, logement, vivienda
obs: business, professional, legal, accounting, research, advertising, rental, leasing, administrative, services aux entreprise, profesional
ros: recreation*, art, sport, entertainment, gambling, personal service, domestic service, other service, loisir, autres service, otros servicio
osg: public admin*, administration, government, defence, defense, administracion, gobierno
edu: education, school, enseignement, educacion, ensenanza
hht: health, hospital, social work, social assistance, residential care, sante, salud`

// generalWords count only in a name that has none of the particular ones.
const generalWords = crops + ` ` + livestock + `: agri*, agro*, farm, farming, agr
coa oil gas oxt: mining, mine, extracti*, mineria, mina
oil p_c: oil, petrole, petroleo
gas gdt: gas, gaz
` + foods + `: food, aliment*
i_s nfm fmp: metal, metaux
ely gdt wtr: utility, utilities
tex wap lea lum ppp p_c chm bph rpp nmm i_s nfm fmp ele eeq ome mvh otn omf: manufactur*, industry, industrie, industria
trd afs otp wtp atp whs cmn ofi ins rsa obs ros osg edu hht dwe: service, servicio`
