# The observed data, by data set. Each address is pinned to a commit, and `files` maps a path in
# the cache or a mirror to [its path below that address, its SHA-256].
# Most state no licence, so the files themselves are never committed.
brazil:
  - producer: "Global Precipitation Climatology Centre (monthly, version 2022, 1°); extract for Brazil by C. E. S. Lima, UFC"
    terms: "The repository is GPL-3.0; it states no terms for the data."
    address: https://raw.githubusercontent.com/Ceduardosl/SPI_Wavelets/af45885ad9b6faa45a1a2f82fb197fbb5c8365d2/
    files:
      brazil/Brasil_WGS84_Country_precip_1951_2020.csv: ["Dados/Brasil_WGS84_Country_precip_1951_2020.csv", "ed883658fa36190ee98e0c63f7fb8e3d44789a419d100d028403cc0fb3f33140"]
  - producer: "Unstated; the states carry IBGE codes"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/dlpena/mapa-reservatorios/2204ab35ec731b3348d73386c766064c31cd6f29/
    files:
      brazil/brasil_uf.json: ["docs/brasil_uf.json", "07c671aa87aa1ab296c446de6294df9827112782537b996c0a160284907e7c0f"]
caravan:
  - producer: "ERA5-Land (ECMWF), averaged over catchments by Caravan"
    terms: "Caravan is CC BY 4.0; the repository is GPL-3.0."
    address: https://raw.githubusercontent.com/Ash-Manoj/Hy2DL_Caravan/bba4d8d58069bb684cc7522e91ff044cc5f69272/
    files:
      caravan/camelsch_4001.csv: ["data/caravan/timeseries/csv/camelsch/camelsch_4001.csv", "5f98c8bcde78a729ef8543b854d0d78ee1d742bc0635598d182f89598b8436db"]
      caravan/camelses_1414.csv: ["data/caravan/timeseries/csv/camelses/camelses_1414.csv", "aefb1201c2615cb5eb0b5abf05865f4d07b2df9d8d5b11966ff9654b88646623"]
      caravan/testde_2.csv: ["data/caravan/timeseries/csv/testde/testde_2.csv", "b362270e5cbf8b4d5b171633f5b68c9db8465a1d13926d1c3b20f657208157b0"]
reservoirs:
  - producer: "Data set of a paper by the repository's author; the origin of the volumes is unstated"
    terms: "The repository's code is GPL-3.0 or later; it states no terms for the data."
    address: https://raw.githubusercontent.com/taiscarvalho/chla-prediction-ce/2433d8b96420b6111edd6d27b044fd910b05287f/
    files:
      ceara/dataset_chla_ceara.csv: ["dataset_chla_ceara.csv", "2189ed6c8ef8db318993b55c0797ba069c677630d7a249c19c07823568c1a922"]
ceara:
  - producer: "FUNCEME"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/infracosteira/pluviometria/011000989381fb053f683025e73cc08ed5f6435d/
    files:
      ceara/funceme_postos.zip: ["data/postos.zip", "2ff1f8422b0ae1a2fc647a34365970a16783c419908704b60b39902d196beee0"]
  - producer: "Unstated"
    terms: "The repository is GPL-3.0; it states no terms for the data."
    address: https://raw.githubusercontent.com/marcelorodriguesss/paper3km25km/7ea410b9a941030747ea3e89f628c8290949cca3/
    files:
      ceara/regions/README: ["verification/reg_hidro/README", "0c206325954a764c9ea6f6d7464abcbf8c3ba1fadf047a858ef42e2ab99fb1c9"]
      ceara/regions/reg1.txt: ["verification/reg_hidro/reg1.txt", "af6b397d0299d39ea9561a5fc5660670e7a5c534d6aa0bbebbc9ee046d3f1af1"]
      ceara/regions/reg10.txt: ["verification/reg_hidro/reg10.txt", "1240db6caf058aeb4a99447f839d7d68ef4c76376be8e7ef9753a58abd39acc7"]
      ceara/regions/reg11.txt: ["verification/reg_hidro/reg11.txt", "bfd5306ee3bd6586866dd7c22b75475b56f3d1fb173a5868c18f60187c9f378d"]
      ceara/regions/reg12.txt: ["verification/reg_hidro/reg12.txt", "14414152a2a56e6f7e50e92fd754b0b3bec5c5dc1421263dc872e5770805e172"]
      ceara/regions/reg2.txt: ["verification/reg_hidro/reg2.txt", "955a55760bba015eb4c4bd536486690f9dbb5b2b543070f5c0ba4a4b9c2215ae"]
      ceara/regions/reg3.txt: ["verification/reg_hidro/reg3.txt", "8e38179db15a496ad7adddd9a738d6524f5c6a0f80e15371fb49b1b8cc4d2f5f"]
      ceara/regions/reg4.txt: ["verification/reg_hidro/reg4.txt", "2232ed61f3575fe71a3c2db5ca92c34e80f13e459bd5e82381ced9c87d2333cf"]
      ceara/regions/reg5.txt: ["verification/reg_hidro/reg5.txt", "3ac9a2e80fc72710c256f0e08502cc764660af25fea11014336f0a42045746a5"]
      ceara/regions/reg6.txt: ["verification/reg_hidro/reg6.txt", "5c882e75ee08403c1c4856dc6b73151e46c9e74b31d60b1b5b790edc5fe1bcf1"]
      ceara/regions/reg7.txt: ["verification/reg_hidro/reg7.txt", "a4663525dd4ab697706c59fa8d83df5d3e8b7e1721e5fc2dbd25b12a0a995616"]
      ceara/regions/reg8.txt: ["verification/reg_hidro/reg8.txt", "8e814ccdf554306f09344ea7c7389feadc1070dd8a288f75979148aa73b53312"]
      ceara/regions/reg9.txt: ["verification/reg_hidro/reg9.txt", "6e56fdfcbc356a2b348c3a712c47682b58dc99d6b0944d0ceb50a29576c94aee"]
jaguaribe:
  - producer: "Unstated; the gauge numbers look like those of ANA"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/SophiaDobko/assimReservoirs/7218f36e07b6f1705d2b289dcd3bf7c0da80c5d2/
    files:
      ceara/hymet.RData: ["data/hymet.RData", "9e7769bf2ed832b252eb2ab1f474326190620cf83361d05a2f8f992a016c53af"]
china:
  - producer: "National Climate Center of the China Meteorological Administration (CN05.1; Wu and Gao 2013); regridded to 2° by the repository's owner"
    terms: "The repository is GPL-3.0. CN05.1 asks to be cited and states no licence."
    address: https://raw.githubusercontent.com/CUG-atmos/MLprcp/c552e95d80668cbc16f38ee13eede22e1d812a8e/
    files:
      china/CN05.1_2deg_Pre_1961_2018_month.nc: ["data-raw/CN05.1/CN05.1_2deg_Pre_1961_2018_month.nc", "ecd7196d2030793a1df3cae2246e15841a9ef043314149029a953bca10f23066"]
  - producer: "NOAA GHCN-Daily; summed by month by the repository's owner"
    terms: "The repository is MIT; it states no terms for the data."
    address: https://raw.githubusercontent.com/ringsaturn/ghcn-showcases/b63a22740b1f8a6f6c5ed53fcaa24bbdf9b00571/
    files:
      china/stations/CHM00050434-monthly-history.csv: ["docs/plots/CHM/CHM00050434/CHM00050434-monthly-history.csv", "7c0e577d091fd89ca7608b0bfb92c4be6830405d57e48800069398fcf48069ea"]
      china/stations/CHM00050658-monthly-history.csv: ["docs/plots/CHM/CHM00050658/CHM00050658-monthly-history.csv", "8d3ebeb529ac1a5e7a22ebb157d655216eb47f672f7b9179f3a5d0264c5b9697"]
      china/stations/CHM00051463-monthly-history.csv: ["docs/plots/CHM/CHM00051463/CHM00051463-monthly-history.csv", "935797e106eea12ceb2da7d6fbdae2a8d6fc55751830b8a109e2edc521628304"]
      china/stations/CHM00051644-monthly-history.csv: ["docs/plots/CHM/CHM00051644/CHM00051644-monthly-history.csv", "d1f14349e280abccc184c3efbf9b03d0077638f94c711dd8a0e1f4ce9232c7ab"]
      china/stations/CHM00051777-monthly-history.csv: ["docs/plots/CHM/CHM00051777/CHM00051777-monthly-history.csv", "0f56240f1179fb2aa3625bc4bbbb46885f22d49ea0d6534732bb4242597ccc89"]
      china/stations/CHM00051828-monthly-history.csv: ["docs/plots/CHM/CHM00051828/CHM00051828-monthly-history.csv", "47c26ac3aeefd9ed76783fbf218dc4fae5466973e3644b7265287128abe6867d"]
      china/stations/CHM00052436-monthly-history.csv: ["docs/plots/CHM/CHM00052436/CHM00052436-monthly-history.csv", "f9ff3003e34f7740aef9d3f8169175f27c481c3f9789fd54489fc1f8217378a9"]
      china/stations/CHM00052866-monthly-history.csv: ["docs/plots/CHM/CHM00052866/CHM00052866-monthly-history.csv", "18db43f3e009b1add31452029ed6e3c3c64461d4b0aaa1f10d3c469f5ce3a49d"]
      china/stations/CHM00053336-monthly-history.csv: ["docs/plots/CHM/CHM00053336/CHM00053336-monthly-history.csv", "51f838cdb1109256ffd0256eaa620c6ee19a951b10c16b1e1b0a4a0859a3b540"]
      china/stations/CHM00053772-monthly-history.csv: ["docs/plots/CHM/CHM00053772/CHM00053772-monthly-history.csv", "1a7c21e2e68190ddeb80263fc3847a0bdafd6dc65ce4377640307430c93a216f"]
      china/stations/CHM00054094-monthly-history.csv: ["docs/plots/CHM/CHM00054094/CHM00054094-monthly-history.csv", "e74ede94ce6889c421a36c3fd5d27dd26ab6333e6f8ad272c20876878fa55de1"]
      china/stations/CHM00054135-monthly-history.csv: ["docs/plots/CHM/CHM00054135/CHM00054135-monthly-history.csv", "5829cb334db4b1a1c4592ceb3a5d4826a6f7c676e07dab85eb23e552d5ce7fc8"]
      china/stations/CHM00054218-monthly-history.csv: ["docs/plots/CHM/CHM00054218/CHM00054218-monthly-history.csv", "1eaa29476fe0c77ffee2d196ca66ccc49a75c1a68516a9f020e07846b35a4489"]
      china/stations/CHM00054916-monthly-history.csv: ["docs/plots/CHM/CHM00054916/CHM00054916-monthly-history.csv", "d8690101bd8ffec498714cf2610ac88cb284168604d7b8d40cdd63ee5c999640"]
      china/stations/CHM00055591-monthly-history.csv: ["docs/plots/CHM/CHM00055591/CHM00055591-monthly-history.csv", "49060a98ce1d765e7a2c8106caeb022b2574bf08104fe7bcea6e5a001acb7704"]
      china/stations/CHM00056004-monthly-history.csv: ["docs/plots/CHM/CHM00056004/CHM00056004-monthly-history.csv", "c44f95bff353ac5c334e71a2e7ae19524d7f09423e025d281f612c20f63c3b1b"]
      china/stations/CHM00056046-monthly-history.csv: ["docs/plots/CHM/CHM00056046/CHM00056046-monthly-history.csv", "72d3ea41c39113f4a073414b46fc79c58ae0717ae24e5c5a629f06cf9829bac9"]
      china/stations/CHM00056444-monthly-history.csv: ["docs/plots/CHM/CHM00056444/CHM00056444-monthly-history.csv", "bf0f78db59c02d7f1405c104c6833869030df71e71e1905018d15b7672637036"]
      china/stations/CHM00056951-monthly-history.csv: ["docs/plots/CHM/CHM00056951/CHM00056951-monthly-history.csv", "675f52bcb8dfd05b9429afa47ef7ae12d4253fb2661442875141c5c78adac62f"]
      china/stations/CHM00057127-monthly-history.csv: ["docs/plots/CHM/CHM00057127/CHM00057127-monthly-history.csv", "d49bbcc0d32796d795d1107e6949fd314436aa737a72702b02184a6631c666a6"]
      china/stations/CHM00057662-monthly-history.csv: ["docs/plots/CHM/CHM00057662/CHM00057662-monthly-history.csv", "4dd562fc99e878441a526849949c47e3caecc13d0011061a6369956ae25672d2"]
      china/stations/CHM00057902-monthly-history.csv: ["docs/plots/CHM/CHM00057902/CHM00057902-monthly-history.csv", "46535a2deb02d1f5560033b58821fce13d2a0e1fb38a97601d50c336004ed196"]
      china/stations/CHM00058424-monthly-history.csv: ["docs/plots/CHM/CHM00058424/CHM00058424-monthly-history.csv", "12e75570528588ecbc1023002a3fd3bf3a11e372627717bbe2521cb1804dc544"]
      china/stations/CHM00059082-monthly-history.csv: ["docs/plots/CHM/CHM00059082/CHM00059082-monthly-history.csv", "13f0ecf2255b9d7612a641a2d47ccaf965ebd9400cfb00db43cbd7d3c712ad52"]
      china/stations/matched_stations.geojson: ["docs/matched_stations.geojson", "9c37074f58b416eb780d5cb4fd182c996a35d3f3bae56d7c05f9b419cfcaa8a9"]
daily:
  - producer: "NOAA GHCN-Daily; retrieved by J. Stagge"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/jstagge/spibayes_paper/989c094076c1e7aa6f8d443c8f6df3ebab5cdcf9/
    files:
      daily/ALB_USC00090140.csv: ["data/ghcnd/individual/ALB_USC00090140.csv", "bc10cd32eb5128780e26a6c3a31c338b67f52633f7906446057582847c81c53c"]
      daily/MAR_USC00334979.csv: ["data/ghcnd/individual/MAR_USC00334979.csv", "685a5b97bc27242ca3efd7cd5ddd4def8755cbf4bfa7dffcc546620a691b8e79"]
      daily/NYC_USW00094728.csv: ["data/ghcnd/individual/NYC_USW00094728.csv", "b88de8ec2334cdd6f077e497033083023d55d40060dc2a71f4eb4e6b7448184f"]
      daily/SAN_RQW00011641.csv: ["data/ghcnd/individual/SAN_RQW00011641.csv", "64210c49d3f43337c22f9f1ceb921c763e435032a5f1e8ae4d0f085a6f0bd843"]
      daily/USC_USW00093134.csv: ["data/ghcnd/individual/USC_USW00093134.csv", "38f85417193713eb5b3b0503eac4c36f2d34ab6e8d4e3b0ca0fb8cb0a77f9111"]
  - producer: "Environment Canada; compiled by aturner374 on Kaggle"
    terms: "No licence is stated for the data."
    address: https://raw.githubusercontent.com/ajayarunachalam/msda/43699b97b59fac9014ac7dc5e100119678e90637/
    files:
      daily/Canadian_climate_history.csv: ["data/Canadian_climate_history.csv", "41cdc3ed9ee640bbf14e9dc8ba285348d1bbf0f9d21eaeef0e711f6099132187"]
  - producer: "Met Office Hadley Centre (HadUKP; Alexander and Jones 2001)"
    terms: "Open Government Licence, according to the repository."
    address: https://raw.githubusercontent.com/LibrariesWest/opendata/2a4f858a49eea84a7f7d5b09f2a6f2a8bb9def22/
    files:
      daily/HadSWEP_daily_qc.txt: ["weather/HadSWEP_daily_qc.txt", "80449b289bc10686b1319ca0d6851bb309ae8abcb41c2ac132b3c1289601027e"]
  - producer: "Australian Bureau of Meteorology"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/rico-bee/terem-bom/abe4ca2d7efb9449f775993e056aa4fefcfb1525/
    files:
      daily/IDCJAC0009_066062_1800_Data.csv: ["test_data/IDCJAC0009_066062_1800_Data.csv", "6b8e7099ce03e98cdb764ba57b2dde962ab7992ed26fb4d8e95abba218547b21"]
  - producer: "Hong Kong Observatory"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/Kangruchen/data_visualization/db752d6900894d2b2e99c25269c1f0bf032be5d9/
    files:
      daily/daily_HKO_RF_ALL.csv: ["daily_HKO_RF_ALL.csv", "e985e3c9477e0235353a1ed0ae780ff32be68d71a6189a2bcb798c56b0cae59f"]
  - producer: "The R-Instat data library; the original observers are not stated"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/africanmathsinitiative/R-Instat-Data/88f207cef4fc3bd56b04c192880bd5540efb0fb4/
    files:
      daily/samaru_56.csv: ["data/Climatic/Nigeria/samaru_56.csv", "4ec81fe20bfcc24d2e5763d2b28ecef816c4e8d9afd54d234c6280136f3d9bfa"]
      daily/guinea_two_stations.csv: ["data/Climatic/Guinea/guinea_two_stations.csv", "e498db891b3fd66efb85b9b2e5e2208b0740784a9b14018470e4959fd3649fb3"]
  - producer: "ANA (HidroWeb)"
    terms: "The repository is GPL-3.0; it states no terms for the data."
    address: https://raw.githubusercontent.com/Ceduardosl/drought_analysis/a81c1028d6a6edc8a3686c9545615ec5e4029536/
    files:
      daily/2_1143010.csv: ["Dados/Pluvs/2_1143010.csv", "79a116f102773f1dd26eff015b493f9d35d47e2986273fe48ad0b80d07aa6655"]
      daily/2_1443001.csv: ["Dados/Pluvs/2_1443001.csv", "b86c90e80289242f10caf12f686eaf67021d17c3564fd0a200ec133c7d9af31d"]
nclimdiv:
  - producer: "NOAA NCEI (nClimDiv, Palmer water balance of July 2017)"
    terms: "A NOAA product, which the repository calls public domain."
    address: https://raw.githubusercontent.com/monocongo/climate_indices/a0cf319a3a4aa66d09208a86dc543449be8d7eb3/
    files:
      nclimdiv/pdat.div: ["example_inputs/pdat.div", "afb0bd417828653713c526774fc9ddfcae479320d3c1f3bbebb60f6deff5cfa5"]
      nclimdiv/pedat.div: ["example_inputs/pedat.div", "35b6cf73076e977417da39c3b8f004b8f45cf318e8a924a917aa55c0bc637e1d"]
      nclimdiv/sssdat.div: ["example_inputs/sssdat.div", "1a421a403be51f253853c2d3c76b885368287362d1e06ffe3a7897b0aced4b71"]
      nclimdiv/ssudat.div: ["example_inputs/ssudat.div", "919ed1f6425b0ccdc5ad2dd50b94699c4578241e34638b2bf72695ac4aecdea0"]
ocean:
  - producer: "NOAA Physical Sciences Laboratory"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/heraclixus/Climate_GraphODE/3e189810770e0d206e89cca02a1430c5292e97ab/
    files:
      ocean/amon.us.long.data: ["data/amon.us.long.data", "01c81c8fa3105085daa5a9a9bb54cebe3552c790ffd95b38f9be78ef9a75224d"]
      ocean/nina34.anom.data: ["data/nina34.anom.data", "6c5490f4dadc27f6c2b1fd4718a9ae52cefbe7205785c99cef9c5a3de4b4d742"]
      ocean/pdo.data: ["data/pdo.data", "5507586ec8976da407a71afae7ce5f0c629c17309fb11504a54f5c4fd330308e"]
      ocean/tna.data: ["data/tna.data", "fe6d06045542188e8b034e8e9223f37cf5dd9c41bf9852bf69877b3834b725f0"]
      ocean/tsa.data: ["data/tsa.data", "9ed5524c5661db80a766db940afcdb7121f34f777ca8fb9321daef7fc46b3207"]
portugal:
  - producer: "IPMA (long monthly series)"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/hpacheco/progii/9636167e010c4d13ab29a150d0db426011da11c0/
    files:
      portugal/PT100-tx-tn-prec.xlsx: ["2023/scripts/projeto3/dados/PT100-tx-tn-prec.xlsx", "4464d25ac01908a7f0606ec28adea98446007250d6d1e2e193366ff868f1657f"]
  - producer: "SNIRH, Agência Portuguesa do Ambiente; collected by the repository's author in 2020"
    terms: "No licence is stated."
    address: https://raw.githubusercontent.com/FranMacedo/modernsnirh/a7c5ab513c34e803e7019ceb45d66f730e885570/
    files:
      portugal/no_missing_data.csv: ["no_missing_data.csv", "1b5ef11dd82d224948ae3dc0e562020a7aad0c581b2486852efb0fb0b751977a"]
  - producer: "SNIRH, Agência Portuguesa do Ambiente; compiled by the repository's author"
    terms: "The repository is GPL-3.0; it states no terms for the data."
    address: https://raw.githubusercontent.com/LuisRicardoCosta/get-snirh/0278efc540d989c80e8a830fd468d9c7ee5f7fd8/
    files:
      portugal/station_list_meteo.csv: ["src/get_snirh/data/station_list_meteo.csv", "c3187deb189d51645a50ccd0d52ed0e5d5cd5346cf9bcb6acb9de26a40ab8348"]
