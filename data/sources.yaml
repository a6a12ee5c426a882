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
      china/stations/CHM00050353-monthly-history.csv: ["docs/plots/CHM/CHM00050353/CHM00050353-monthly-history.csv", "ba25994d37e9113732321f88aec7cb961a3da42e64b35bdf2eac6eebdeb78b7e"]
      china/stations/CHM00050434-monthly-history.csv: ["docs/plots/CHM/CHM00050434/CHM00050434-monthly-history.csv", "7c0e577d091fd89ca7608b0bfb92c4be6830405d57e48800069398fcf48069ea"]
      china/stations/CHM00050557-monthly-history.csv: ["docs/plots/CHM/CHM00050557/CHM00050557-monthly-history.csv", "58c88b8ac05e4f4d4253c62e1e0a9c153d5cf40b6461611402152f5786a552b6"]
      china/stations/CHM00050564-monthly-history.csv: ["docs/plots/CHM/CHM00050564/CHM00050564-monthly-history.csv", "e7ba315e62e05a7d53dffe47f25f408c48f04599303bf735ebf13fb2f55a1e53"]
      china/stations/CHM00050632-monthly-history.csv: ["docs/plots/CHM/CHM00050632/CHM00050632-monthly-history.csv", "de607994345236816ffe13e8611d4914f972893959307ee2b25250b79735b722"]
      china/stations/CHM00050658-monthly-history.csv: ["docs/plots/CHM/CHM00050658/CHM00050658-monthly-history.csv", "8d3ebeb529ac1a5e7a22ebb157d655216eb47f672f7b9179f3a5d0264c5b9697"]
      china/stations/CHM00050727-monthly-history.csv: ["docs/plots/CHM/CHM00050727/CHM00050727-monthly-history.csv", "7b3996dea7f4c3fd37cf33f64b17efa37acea43001d01bc76c8e5c70727a30b4"]
      china/stations/CHM00050745-monthly-history.csv: ["docs/plots/CHM/CHM00050745/CHM00050745-monthly-history.csv", "98ca2c930781310b87599844fd6a57c0ef5b55bfc46cc1681851fce762ba17e0"]
      china/stations/CHM00050756-monthly-history.csv: ["docs/plots/CHM/CHM00050756/CHM00050756-monthly-history.csv", "7e126a26998d4d92d6b449a1b213424f2fe4f53ea2b9dde2685d79114af08dd1"]
      china/stations/CHM00050788-monthly-history.csv: ["docs/plots/CHM/CHM00050788/CHM00050788-monthly-history.csv", "6f01d3ef96d1bd75f23a6bc4b1aa11d050f96b62011957f2ad6edeb2c64fa2a0"]
      china/stations/CHM00050854-monthly-history.csv: ["docs/plots/CHM/CHM00050854/CHM00050854-monthly-history.csv", "6609aa534c06e3a0708281ec1d08b3b211e327624d0a7c7cdb239aaec46ed4f5"]
      china/stations/CHM00050915-monthly-history.csv: ["docs/plots/CHM/CHM00050915/CHM00050915-monthly-history.csv", "620a1a6355370e9c34b3c1ab5e8999c510d13a8a063f3d9207abbfd07fe4f3c2"]
      china/stations/CHM00050953-monthly-history.csv: ["docs/plots/CHM/CHM00050953/CHM00050953-monthly-history.csv", "b094e77e0c2626c380e3d8fb525e60d3b4e5548c67c6112ae7ee1f6bb47cc163"]
      china/stations/CHM00050963-monthly-history.csv: ["docs/plots/CHM/CHM00050963/CHM00050963-monthly-history.csv", "77339b2ad7417b57126bd7d875fef3fb1cc51b63112d192d9ff48d79e49362b9"]
      china/stations/CHM00050978-monthly-history.csv: ["docs/plots/CHM/CHM00050978/CHM00050978-monthly-history.csv", "482ab412da851480cbcb817a31e265e0490d7b0e70a4b525af95dada4438860f"]
      china/stations/CHM00051076-monthly-history.csv: ["docs/plots/CHM/CHM00051076/CHM00051076-monthly-history.csv", "2fd15e691db0b57f36977a486897813d8c4bb6d5898e40e572eccedc6986e702"]
      china/stations/CHM00051087-monthly-history.csv: ["docs/plots/CHM/CHM00051087/CHM00051087-monthly-history.csv", "2010cb21fd9d46de629e62b5b0205530e8a0e40ef4ff5afc01be229da17b8c82"]
      china/stations/CHM00051156-monthly-history.csv: ["docs/plots/CHM/CHM00051156/CHM00051156-monthly-history.csv", "f581b64f1baee96a5851591712dacf8c03065f4a22b4290ac8b714023d28d919"]
      china/stations/CHM00051243-monthly-history.csv: ["docs/plots/CHM/CHM00051243/CHM00051243-monthly-history.csv", "f6076d31c253c1d4c6d4f069425ddf4d0634e817ebb5f49cd6150ad85d813e3a"]
      china/stations/CHM00051334-monthly-history.csv: ["docs/plots/CHM/CHM00051334/CHM00051334-monthly-history.csv", "c5d3a1333d34671b67c61db0cbd18ab60416c4c1437797f2327cfa70b8a9a8d0"]
      china/stations/CHM00051379-monthly-history.csv: ["docs/plots/CHM/CHM00051379/CHM00051379-monthly-history.csv", "4fb6ad0d2fddb08944b6f061f97e54cf4ab7f6c7423e67a18573a8c084eeba0c"]
      china/stations/CHM00051431-monthly-history.csv: ["docs/plots/CHM/CHM00051431/CHM00051431-monthly-history.csv", "33bd60fb1135b18e86fdc04a2529c538deef2e4eea8392bae7aac87feac3cd89"]
      china/stations/CHM00051463-monthly-history.csv: ["docs/plots/CHM/CHM00051463/CHM00051463-monthly-history.csv", "935797e106eea12ceb2da7d6fbdae2a8d6fc55751830b8a109e2edc521628304"]
      china/stations/CHM00051573-monthly-history.csv: ["docs/plots/CHM/CHM00051573/CHM00051573-monthly-history.csv", "b79c76f632bb9df567e2c4c0721bb0d0269142e5bab842a8099553bdf9f0b2c0"]
      china/stations/CHM00051644-monthly-history.csv: ["docs/plots/CHM/CHM00051644/CHM00051644-monthly-history.csv", "d1f14349e280abccc184c3efbf9b03d0077638f94c711dd8a0e1f4ce9232c7ab"]
      china/stations/CHM00051709-monthly-history.csv: ["docs/plots/CHM/CHM00051709/CHM00051709-monthly-history.csv", "d5cbfe11bf0fef8f4d2db45d041e8438262d24d5a15f82b1f873b90420d39060"]
      china/stations/CHM00051716-monthly-history.csv: ["docs/plots/CHM/CHM00051716/CHM00051716-monthly-history.csv", "cfd91c46defe97ad0274af7ce5638cc9f44743b63899502d463b031c051f8f88"]
      china/stations/CHM00051765-monthly-history.csv: ["docs/plots/CHM/CHM00051765/CHM00051765-monthly-history.csv", "1a30a96c2b200c14d462cdb843a97d90d0310d5ee1e3c4bb089ca0a90aff28c9"]
      china/stations/CHM00051777-monthly-history.csv: ["docs/plots/CHM/CHM00051777/CHM00051777-monthly-history.csv", "0f56240f1179fb2aa3625bc4bbbb46885f22d49ea0d6534732bb4242597ccc89"]
      china/stations/CHM00051811-monthly-history.csv: ["docs/plots/CHM/CHM00051811/CHM00051811-monthly-history.csv", "8b8db5a6bc415e485233bbd2334bd8cb70bce2ae18254e8d15e56aa9f9541f0c"]
      china/stations/CHM00051828-monthly-history.csv: ["docs/plots/CHM/CHM00051828/CHM00051828-monthly-history.csv", "47c26ac3aeefd9ed76783fbf218dc4fae5466973e3644b7265287128abe6867d"]
      china/stations/CHM00052203-monthly-history.csv: ["docs/plots/CHM/CHM00052203/CHM00052203-monthly-history.csv", "98a96337aa339102b880de9212fe7d7bde85d986ebc46ee71c78e48b01069b36"]
      china/stations/CHM00052418-monthly-history.csv: ["docs/plots/CHM/CHM00052418/CHM00052418-monthly-history.csv", "5b4cfdc5b98430ba8ff55a755b93379e666e4bb7213acf585800567a0f122c3a"]
      china/stations/CHM00052436-monthly-history.csv: ["docs/plots/CHM/CHM00052436/CHM00052436-monthly-history.csv", "f9ff3003e34f7740aef9d3f8169175f27c481c3f9789fd54489fc1f8217378a9"]
      china/stations/CHM00052495-monthly-history.csv: ["docs/plots/CHM/CHM00052495/CHM00052495-monthly-history.csv", "f1f86be8b4872d10ecce711572d411d25c5f2c696eb3c36c2cc7ab778617ddd5"]
      china/stations/CHM00052533-monthly-history.csv: ["docs/plots/CHM/CHM00052533/CHM00052533-monthly-history.csv", "bf0cebd6b91a6ba32831a0ced54dcf0104a5805e925332386a857d2ec168f5c7"]
      china/stations/CHM00052602-monthly-history.csv: ["docs/plots/CHM/CHM00052602/CHM00052602-monthly-history.csv", "3819034b0959c8ca0bbd590b3c649a3967a32d3f4cc350f8ed7f1e413f42958b"]
      china/stations/CHM00052681-monthly-history.csv: ["docs/plots/CHM/CHM00052681/CHM00052681-monthly-history.csv", "3d9e4f30a5627d807508cc28551e3226a0aa285fdc7f3b85b2983fc704edcdf1"]
      china/stations/CHM00052713-monthly-history.csv: ["docs/plots/CHM/CHM00052713/CHM00052713-monthly-history.csv", "4acda5a146dd3b81b1e9d58788ba689a3ac4ae83b9d7e8dcb7554be446bf0c62"]
      china/stations/CHM00052754-monthly-history.csv: ["docs/plots/CHM/CHM00052754/CHM00052754-monthly-history.csv", "b6a9ac33fa1514c3fbac16fb146d9c6c1894a2d391c1ca7c90102b583e862b94"]
      china/stations/CHM00052818-monthly-history.csv: ["docs/plots/CHM/CHM00052818/CHM00052818-monthly-history.csv", "245eb24bf98f2e27069d13da98c8674b8567a4c5baa35b0bda6fa1c990981f11"]
      china/stations/CHM00052836-monthly-history.csv: ["docs/plots/CHM/CHM00052836/CHM00052836-monthly-history.csv", "35f8cd10be903616dbebdc5f8ccb69dbd736f94b13d3eafe2c3f044816d9a97d"]
      china/stations/CHM00052866-monthly-history.csv: ["docs/plots/CHM/CHM00052866/CHM00052866-monthly-history.csv", "18db43f3e009b1add31452029ed6e3c3c64461d4b0aaa1f10d3c469f5ce3a49d"]
      china/stations/CHM00053068-monthly-history.csv: ["docs/plots/CHM/CHM00053068/CHM00053068-monthly-history.csv", "b4c18e28e313e8acb98116b5056a2e47c6d03babeb622b3b890c3df70792c873"]
      china/stations/CHM00053192-monthly-history.csv: ["docs/plots/CHM/CHM00053192/CHM00053192-monthly-history.csv", "8d2b6c79518c695dd1b36ad440aa5eb62749c9486f9eff07c59dad178ee6f424"]
      china/stations/CHM00053276-monthly-history.csv: ["docs/plots/CHM/CHM00053276/CHM00053276-monthly-history.csv", "0f27092066266eb773d2babc3a0e85a98c95d58e9330d54b431ff37310b9a09b"]
      china/stations/CHM00053336-monthly-history.csv: ["docs/plots/CHM/CHM00053336/CHM00053336-monthly-history.csv", "51f838cdb1109256ffd0256eaa620c6ee19a951b10c16b1e1b0a4a0859a3b540"]
      china/stations/CHM00053352-monthly-history.csv: ["docs/plots/CHM/CHM00053352/CHM00053352-monthly-history.csv", "a18e764c6b3e722962f97a5d89b65854b78bfd993ff3b2e0bb58f1a8fe3f01d9"]
      china/stations/CHM00053391-monthly-history.csv: ["docs/plots/CHM/CHM00053391/CHM00053391-monthly-history.csv", "de3429aa058924bbc8d6c42271859e26056dd9a2753a1cbf799bd19e9802d5c1"]
      china/stations/CHM00053463-monthly-history.csv: ["docs/plots/CHM/CHM00053463/CHM00053463-monthly-history.csv", "b9074f1e7f626e3d17ddea481172e633631caa2079eb52d6c329215c8912019f"]
      china/stations/CHM00053487-monthly-history.csv: ["docs/plots/CHM/CHM00053487/CHM00053487-monthly-history.csv", "9f86c9c95cecf54b6d6463999e22a4e3386da86b4150cc7e5b9f4b21dcf7c67d"]
      china/stations/CHM00053502-monthly-history.csv: ["docs/plots/CHM/CHM00053502/CHM00053502-monthly-history.csv", "c37392df39a2d6c75033dcc9448d1e62f458468e72985c7084e00fd211ed77ec"]
      china/stations/CHM00053529-monthly-history.csv: ["docs/plots/CHM/CHM00053529/CHM00053529-monthly-history.csv", "6f755fc51719f772efada8a9d2ad426fd71bf9e9419e03386536c1df662ae054"]
      china/stations/CHM00053614-monthly-history.csv: ["docs/plots/CHM/CHM00053614/CHM00053614-monthly-history.csv", "94c5398cf7a7eb3740ff3d1ce13f3aa772d312012d546f3d508b460cd9a01298"]
      china/stations/CHM00053646-monthly-history.csv: ["docs/plots/CHM/CHM00053646/CHM00053646-monthly-history.csv", "54096832dd487be077df745febb8443c48062dff304a8b131d5a6a88c452cd1c"]
      china/stations/CHM00053698-monthly-history.csv: ["docs/plots/CHM/CHM00053698/CHM00053698-monthly-history.csv", "875204503758c5d90ed4b351c760493fd7d6eda3faf74de0c1b7d018b4666acf"]
      china/stations/CHM00053723-monthly-history.csv: ["docs/plots/CHM/CHM00053723/CHM00053723-monthly-history.csv", "5b8e4ec7b2cc9d74fa4958844a2c56739d1dfc06c569f336bc09e9fad959d6b7"]
      china/stations/CHM00053772-monthly-history.csv: ["docs/plots/CHM/CHM00053772/CHM00053772-monthly-history.csv", "1a7c21e2e68190ddeb80263fc3847a0bdafd6dc65ce4377640307430c93a216f"]
      china/stations/CHM00053845-monthly-history.csv: ["docs/plots/CHM/CHM00053845/CHM00053845-monthly-history.csv", "f18a594b7d726cafdff44832a55f0a29309e6353c25d9cd63a56b6392b7a5576"]
      china/stations/CHM00053898-monthly-history.csv: ["docs/plots/CHM/CHM00053898/CHM00053898-monthly-history.csv", "2c9a2e3ec19c922d30c5f05a416f93f569e16cb42fd8f5b76137c480cafb338d"]
      china/stations/CHM00053915-monthly-history.csv: ["docs/plots/CHM/CHM00053915/CHM00053915-monthly-history.csv", "ffa952790e3124c7062d1b615b58a28324d30fea4f24ab20c9ebff2234bd63de"]
      china/stations/CHM00053959-monthly-history.csv: ["docs/plots/CHM/CHM00053959/CHM00053959-monthly-history.csv", "b059a2fa8c1faedda92a9e86885925bff435132e85d162c646fd69436ec2bb3a"]
      china/stations/CHM00054026-monthly-history.csv: ["docs/plots/CHM/CHM00054026/CHM00054026-monthly-history.csv", "4e68dfed2cb757516afb2e06b8903033d5de1f15c62635da0ec8fbb2a9c9e233"]
      china/stations/CHM00054027-monthly-history.csv: ["docs/plots/CHM/CHM00054027/CHM00054027-monthly-history.csv", "7eb640ade2bee565055d37b2443819ceb72db1d2eeb72252011f1ae548df452e"]
      china/stations/CHM00054094-monthly-history.csv: ["docs/plots/CHM/CHM00054094/CHM00054094-monthly-history.csv", "e74ede94ce6889c421a36c3fd5d27dd26ab6333e6f8ad272c20876878fa55de1"]
      china/stations/CHM00054096-monthly-history.csv: ["docs/plots/CHM/CHM00054096/CHM00054096-monthly-history.csv", "31c4e598cb31c368fab829052cc7f2a8c2a47345e81f43410f74fd01eeab15ee"]
      china/stations/CHM00054102-monthly-history.csv: ["docs/plots/CHM/CHM00054102/CHM00054102-monthly-history.csv", "2d15cb7928b9e16f605ffd37bf27d3c448f12865d030a5c761fd61e31d3112e2"]
      china/stations/CHM00054135-monthly-history.csv: ["docs/plots/CHM/CHM00054135/CHM00054135-monthly-history.csv", "5829cb334db4b1a1c4592ceb3a5d4826a6f7c676e07dab85eb23e552d5ce7fc8"]
      china/stations/CHM00054161-monthly-history.csv: ["docs/plots/CHM/CHM00054161/CHM00054161-monthly-history.csv", "cc00b48905d526b2b104b06013aa1e35389fe12f88c6d822be253526d3224d57"]
      china/stations/CHM00054208-monthly-history.csv: ["docs/plots/CHM/CHM00054208/CHM00054208-monthly-history.csv", "52610b53641a2166a571422836de11ab45bd7b31234a4e4d9dbb2160b60aa97c"]
      china/stations/CHM00054218-monthly-history.csv: ["docs/plots/CHM/CHM00054218/CHM00054218-monthly-history.csv", "1eaa29476fe0c77ffee2d196ca66ccc49a75c1a68516a9f020e07846b35a4489"]
      china/stations/CHM00054324-monthly-history.csv: ["docs/plots/CHM/CHM00054324/CHM00054324-monthly-history.csv", "a8498886bd9ccf7f13f042605d2dccc20c39238fb9e79277ce188384806434cb"]
      china/stations/CHM00054342-monthly-history.csv: ["docs/plots/CHM/CHM00054342/CHM00054342-monthly-history.csv", "4899894d4c7a24beb1d0f31d6e5646746bbcc56178e6bb1fd3c4b0e8a5675f24"]
      china/stations/CHM00054346-monthly-history.csv: ["docs/plots/CHM/CHM00054346/CHM00054346-monthly-history.csv", "78c1f9414a66b24c9d904a94228b9a9417d4584c18b579ff18dfdd32c3873cad"]
      china/stations/CHM00054374-monthly-history.csv: ["docs/plots/CHM/CHM00054374/CHM00054374-monthly-history.csv", "6272cdb299e21da36db0021195e2d5857234ef4b8e02127700d3a20432a83d59"]
      china/stations/CHM00054405-monthly-history.csv: ["docs/plots/CHM/CHM00054405/CHM00054405-monthly-history.csv", "539ba3f2cf81e07463344269cce12c519914055d7e914b424affef5ea6e80c6f"]
      china/stations/CHM00054471-monthly-history.csv: ["docs/plots/CHM/CHM00054471/CHM00054471-monthly-history.csv", "e77e42433d3002297b240a0d207e56c0a2298394a2fe8515339890bfcfe07d1b"]
      china/stations/CHM00054511-monthly-history.csv: ["docs/plots/CHM/CHM00054511/CHM00054511-monthly-history.csv", "84421921dce08656b3c38776c5086df3a5a15e4e6acf081dfe8afb2c3853a6f9"]
      china/stations/CHM00054539-monthly-history.csv: ["docs/plots/CHM/CHM00054539/CHM00054539-monthly-history.csv", "400faf08eb8bc3afb139f3f9c741cee14f347f6c3659734dff605462264f5c9b"]
      china/stations/CHM00054725-monthly-history.csv: ["docs/plots/CHM/CHM00054725/CHM00054725-monthly-history.csv", "53c49ae90cda87b6f946ffb6976d9bb0dc4b93d4376ce52af369c8eab4432904"]
      china/stations/CHM00054843-monthly-history.csv: ["docs/plots/CHM/CHM00054843/CHM00054843-monthly-history.csv", "b8350f200b975509b7e9f78761d63edb0a80cd22677654b2e2761a7ec9cb0db1"]
      china/stations/CHM00054916-monthly-history.csv: ["docs/plots/CHM/CHM00054916/CHM00054916-monthly-history.csv", "d8690101bd8ffec498714cf2610ac88cb284168604d7b8d40cdd63ee5c999640"]
      china/stations/CHM00055591-monthly-history.csv: ["docs/plots/CHM/CHM00055591/CHM00055591-monthly-history.csv", "49060a98ce1d765e7a2c8106caeb022b2574bf08104fe7bcea6e5a001acb7704"]
      china/stations/CHM00056004-monthly-history.csv: ["docs/plots/CHM/CHM00056004/CHM00056004-monthly-history.csv", "c44f95bff353ac5c334e71a2e7ae19524d7f09423e025d281f612c20f63c3b1b"]
      china/stations/CHM00056021-monthly-history.csv: ["docs/plots/CHM/CHM00056021/CHM00056021-monthly-history.csv", "715c9961a0f32bb1bb2abf21c337b127ba4cb2d79a476502a27cc588fc2d4ea5"]
      china/stations/CHM00056029-monthly-history.csv: ["docs/plots/CHM/CHM00056029/CHM00056029-monthly-history.csv", "9a175d79cfbfc16cb9305f8f66c7144abb41adbe278b2fcad682618dca62cbf1"]
      china/stations/CHM00056046-monthly-history.csv: ["docs/plots/CHM/CHM00056046/CHM00056046-monthly-history.csv", "72d3ea41c39113f4a073414b46fc79c58ae0717ae24e5c5a629f06cf9829bac9"]
      china/stations/CHM00056080-monthly-history.csv: ["docs/plots/CHM/CHM00056080/CHM00056080-monthly-history.csv", "8016401515597df7e8dc00c84ff5a3915da607015ac6dca1c2139cfafae2bcdb"]
      china/stations/CHM00056096-monthly-history.csv: ["docs/plots/CHM/CHM00056096/CHM00056096-monthly-history.csv", "5d9f391a3fa3161053fc5cd247dc9bb3597e67565e6eefac6415cce96b9fcea9"]
      china/stations/CHM00056146-monthly-history.csv: ["docs/plots/CHM/CHM00056146/CHM00056146-monthly-history.csv", "cef168c78a88e1ddfaed537e809454380612df99fbcc361182159ba2f744442b"]
      china/stations/CHM00056172-monthly-history.csv: ["docs/plots/CHM/CHM00056172/CHM00056172-monthly-history.csv", "f3ff70283866fc32097b89f86935bd8b74edea9e6436d18de73f550f8e5db919"]
      china/stations/CHM00056182-monthly-history.csv: ["docs/plots/CHM/CHM00056182/CHM00056182-monthly-history.csv", "0fd2bcf18c662c144152c64d504e70406195f693508bda319b0f8901d5efa05f"]
      china/stations/CHM00056257-monthly-history.csv: ["docs/plots/CHM/CHM00056257/CHM00056257-monthly-history.csv", "00bbb5d2f979478241bedc530bed832d1747b4055dd91799c52e415e1cc960ff"]
      china/stations/CHM00056444-monthly-history.csv: ["docs/plots/CHM/CHM00056444/CHM00056444-monthly-history.csv", "bf0f78db59c02d7f1405c104c6833869030df71e71e1905018d15b7672637036"]
      china/stations/CHM00056462-monthly-history.csv: ["docs/plots/CHM/CHM00056462/CHM00056462-monthly-history.csv", "cc57872c15bf66d195ef44c2783a8e9632d112fd63918359f0f2aee239e4a23a"]
      china/stations/CHM00056571-monthly-history.csv: ["docs/plots/CHM/CHM00056571/CHM00056571-monthly-history.csv", "95ab1e9c1e1b3b7e3318cb8086b6de4cced86d0e8ab964f0bfdecdca125c0b5d"]
      china/stations/CHM00056651-monthly-history.csv: ["docs/plots/CHM/CHM00056651/CHM00056651-monthly-history.csv", "f6044c8a950d803277c366c1bc4a3e622bbfbd04dd4bcff40b80c3a02baf3e42"]
      china/stations/CHM00056671-monthly-history.csv: ["docs/plots/CHM/CHM00056671/CHM00056671-monthly-history.csv", "60cf22d5462fd318cdce361a4fc906232933a9a30b0b6334c3a3c3b915460efb"]
      china/stations/CHM00056739-monthly-history.csv: ["docs/plots/CHM/CHM00056739/CHM00056739-monthly-history.csv", "8e192f4a3fa82c572d0ec1b8cd5ae3141e663ac7e23d37e6b332e10cedef7ed6"]
      china/stations/CHM00056951-monthly-history.csv: ["docs/plots/CHM/CHM00056951/CHM00056951-monthly-history.csv", "675f52bcb8dfd05b9429afa47ef7ae12d4253fb2661442875141c5c78adac62f"]
      china/stations/CHM00056964-monthly-history.csv: ["docs/plots/CHM/CHM00056964/CHM00056964-monthly-history.csv", "ff56634f14c66d2e78c8899fe971d463876490430c301906efe86e22950e5a11"]
      china/stations/CHM00056985-monthly-history.csv: ["docs/plots/CHM/CHM00056985/CHM00056985-monthly-history.csv", "71ba4eeac2be04a2da7d24f7371114f8389db30d7fa9e544b2773e7ad19c7d6c"]
      china/stations/CHM00057067-monthly-history.csv: ["docs/plots/CHM/CHM00057067/CHM00057067-monthly-history.csv", "b194749727ac5b7d4c246efdc47f589ce44cb33bacca360520ffff7fbeb77106"]
      china/stations/CHM00057083-monthly-history.csv: ["docs/plots/CHM/CHM00057083/CHM00057083-monthly-history.csv", "3e05b5e297d33bd3dd703200468ccbd95acc8be3903f6f26ed4dfc23294f2560"]
      china/stations/CHM00057127-monthly-history.csv: ["docs/plots/CHM/CHM00057127/CHM00057127-monthly-history.csv", "d49bbcc0d32796d795d1107e6949fd314436aa737a72702b02184a6631c666a6"]
      china/stations/CHM00057237-monthly-history.csv: ["docs/plots/CHM/CHM00057237/CHM00057237-monthly-history.csv", "6ff9114bf9aaf221da367b2a79f60c7d8f1d90f049e9e48b3185928c53292d94"]
      china/stations/CHM00057265-monthly-history.csv: ["docs/plots/CHM/CHM00057265/CHM00057265-monthly-history.csv", "31c667d26980760e920fcc6c03add04849c327e3956621f9bc5d675dbbf9e00b"]
      china/stations/CHM00057297-monthly-history.csv: ["docs/plots/CHM/CHM00057297/CHM00057297-monthly-history.csv", "9aff7d86e7fc65398289e063b8acc4111f4f94c7225a42779014f958ed0a688c"]
      china/stations/CHM00057411-monthly-history.csv: ["docs/plots/CHM/CHM00057411/CHM00057411-monthly-history.csv", "4ae2c21a985b993d3e5cde39670f25c26c027e1a0a390e87f7359d9b2b3f62f7"]
      china/stations/CHM00057447-monthly-history.csv: ["docs/plots/CHM/CHM00057447/CHM00057447-monthly-history.csv", "541272af19a51dc245e377a84e565dc865ff3b4aae840766006ba76d29df29db"]
      china/stations/CHM00057461-monthly-history.csv: ["docs/plots/CHM/CHM00057461/CHM00057461-monthly-history.csv", "7eccd713628204fba16cc7c6de316a60803a919962affb6205b350625989de07"]
      china/stations/CHM00057494-monthly-history.csv: ["docs/plots/CHM/CHM00057494/CHM00057494-monthly-history.csv", "4ea6125fc56349be62bf8c168d22fadba6e327794d5765242cb7f30cbd45498d"]
      china/stations/CHM00057516-monthly-history.csv: ["docs/plots/CHM/CHM00057516/CHM00057516-monthly-history.csv", "7bfa89f36b2938c0951d93b2a28d03460fdf072384f17837bf0fbd6b8b99faa6"]
      china/stations/CHM00057662-monthly-history.csv: ["docs/plots/CHM/CHM00057662/CHM00057662-monthly-history.csv", "4dd562fc99e878441a526849949c47e3caecc13d0011061a6369956ae25672d2"]
      china/stations/CHM00057707-monthly-history.csv: ["docs/plots/CHM/CHM00057707/CHM00057707-monthly-history.csv", "1bf9ac292afdeb1d1ebf37337c272fddf8c55f2bbb10bb928ead97de41562a79"]
      china/stations/CHM00057713-monthly-history.csv: ["docs/plots/CHM/CHM00057713/CHM00057713-monthly-history.csv", "d1a76faddd7bdc68d790478ed404d0729bde54a01c82011d780bfe183789d3db"]
      china/stations/CHM00057745-monthly-history.csv: ["docs/plots/CHM/CHM00057745/CHM00057745-monthly-history.csv", "29095eddb4c48ddf0bf6b7623ac20ea24b00ee7a891f21a834f8499b129fdc3c"]
      china/stations/CHM00057799-monthly-history.csv: ["docs/plots/CHM/CHM00057799/CHM00057799-monthly-history.csv", "184e2720f5f30c42b32c17c74c5d02d191b874e3666dd84eeb28918f0042f417"]
      china/stations/CHM00057816-monthly-history.csv: ["docs/plots/CHM/CHM00057816/CHM00057816-monthly-history.csv", "05984ff27be01171433c063ac611b05a300f206ae09cfc12b50ba50a71350617"]
      china/stations/CHM00057866-monthly-history.csv: ["docs/plots/CHM/CHM00057866/CHM00057866-monthly-history.csv", "d4ca81f0536a6c0e7d2de893dffd4e6eb7ae585607fd65207157d381272d7a20"]
      china/stations/CHM00057902-monthly-history.csv: ["docs/plots/CHM/CHM00057902/CHM00057902-monthly-history.csv", "46535a2deb02d1f5560033b58821fce13d2a0e1fb38a97601d50c336004ed196"]
      china/stations/CHM00057957-monthly-history.csv: ["docs/plots/CHM/CHM00057957/CHM00057957-monthly-history.csv", "b086e763df5184e33f60650e905c94e709d4ee5625eef0aaef5e7691d98d596a"]
      china/stations/CHM00057993-monthly-history.csv: ["docs/plots/CHM/CHM00057993/CHM00057993-monthly-history.csv", "829ec0a67dbfacd90d1eef4ff6e9817b06822797854e7531cdc06fcd885d39e5"]
      china/stations/CHM00058027-monthly-history.csv: ["docs/plots/CHM/CHM00058027/CHM00058027-monthly-history.csv", "d377f6869795c601fb67901eeca53b44be3e0e0da350fce28e9325a1997c1c06"]
      china/stations/CHM00058040-monthly-history.csv: ["docs/plots/CHM/CHM00058040/CHM00058040-monthly-history.csv", "2774df5203c2b942873806f47b48a5cc49deff8360743592de0fe42998c2eee4"]
      china/stations/CHM00058102-monthly-history.csv: ["docs/plots/CHM/CHM00058102/CHM00058102-monthly-history.csv", "bc992f43924d02ad56a373fc6b7fc616ffd1d868ab43fc1ffdf52c4a636c69a2"]
      china/stations/CHM00058238-monthly-history.csv: ["docs/plots/CHM/CHM00058238/CHM00058238-monthly-history.csv", "87e0f17cf8b18fa9391aa1940b59b14142d98c69a2e4f85f3582ff31a778fa5e"]
      china/stations/CHM00058251-monthly-history.csv: ["docs/plots/CHM/CHM00058251/CHM00058251-monthly-history.csv", "6fff644753e7196455d22baed93c9511b381064a4318128c3a88f491e70e8720"]
      china/stations/CHM00058321-monthly-history.csv: ["docs/plots/CHM/CHM00058321/CHM00058321-monthly-history.csv", "9d2e6f85abb95def9471cf880105536962155b41e4d3bb99ac28762e954f0f7f"]
      china/stations/CHM00058424-monthly-history.csv: ["docs/plots/CHM/CHM00058424/CHM00058424-monthly-history.csv", "12e75570528588ecbc1023002a3fd3bf3a11e372627717bbe2521cb1804dc544"]
      china/stations/CHM00058457-monthly-history.csv: ["docs/plots/CHM/CHM00058457/CHM00058457-monthly-history.csv", "c6d880a8b29fd0a9ecc5c3d13283e4c14d82983df819c027c8ff8dc53c7e730f"]
      china/stations/CHM00058633-monthly-history.csv: ["docs/plots/CHM/CHM00058633/CHM00058633-monthly-history.csv", "ca05f639eda8913f67a66f684023bf4b1b9b3defc7f474e93c4404d5203edea8"]
      china/stations/CHM00058715-monthly-history.csv: ["docs/plots/CHM/CHM00058715/CHM00058715-monthly-history.csv", "1decdc464858795f3a5fab67e7a3398ac744fffe9a6294238a429f73d0fa8dcd"]
      china/stations/CHM00058847-monthly-history.csv: ["docs/plots/CHM/CHM00058847/CHM00058847-monthly-history.csv", "8efb44ebdc47d6fa2cc55da64c2e368ff4807913407ef4be48f3ac717a098539"]
      china/stations/CHM00058921-monthly-history.csv: ["docs/plots/CHM/CHM00058921/CHM00058921-monthly-history.csv", "00f5ed9883822c94b8662d17c29abd8b9ef4209dcb5af1af6d2682818e401416"]
      china/stations/CHM00059023-monthly-history.csv: ["docs/plots/CHM/CHM00059023/CHM00059023-monthly-history.csv", "0f01bf6ada9c4605f5383492325ec1bad7b277e77441632102bd0929657da591"]
      china/stations/CHM00059082-monthly-history.csv: ["docs/plots/CHM/CHM00059082/CHM00059082-monthly-history.csv", "13f0ecf2255b9d7612a641a2d47ccaf965ebd9400cfb00db43cbd7d3c712ad52"]
      china/stations/CHM00059134-monthly-history.csv: ["docs/plots/CHM/CHM00059134/CHM00059134-monthly-history.csv", "367731a2ae8ba48d76e46b26819cec9175d0ff398b25f30b0f67e78fe361ef82"]
      china/stations/CHM00059211-monthly-history.csv: ["docs/plots/CHM/CHM00059211/CHM00059211-monthly-history.csv", "faea4450e6a7fb23fed95f853d0db26365cb74e81499b4b0ea879e7051df01e6"]
      china/stations/CHM00059265-monthly-history.csv: ["docs/plots/CHM/CHM00059265/CHM00059265-monthly-history.csv", "efc0d9512229151e7dbae006d39bcc63a1da48115ac150d47f5cfb5441c61619"]
      china/stations/CHM00059293-monthly-history.csv: ["docs/plots/CHM/CHM00059293/CHM00059293-monthly-history.csv", "3ba47086fb021e1b8512b2c234462c1615059e165f1c4922da4ac1075dd6733c"]
      china/stations/CHM00059632-monthly-history.csv: ["docs/plots/CHM/CHM00059632/CHM00059632-monthly-history.csv", "525df32495ab6954341fd03ffd81cd89c5ead7704dd04768f0142a0fc286496e"]
      china/stations/CHM00059663-monthly-history.csv: ["docs/plots/CHM/CHM00059663/CHM00059663-monthly-history.csv", "8a52c5471d84485009e65e248ab14e2ef5656d49af1f5d45aeff453ddf7b2c1b"]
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
