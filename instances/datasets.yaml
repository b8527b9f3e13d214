# The public data sets that `dataset:` can name. `tempolab fetch` downloads them; none is in this
# repository. docs/formats.md describes this format.
version: 1
datasets:
  hospital:
    about: Face-to-face contacts of 75 patients and staff on a hospital ward in Lyon, in steps of 20 seconds.
    citation: SocioPatterns; Vanhems et al., PLoS ONE 8(9) (2013)
    terms: CC BY-NC-SA 3.0
    link: https://sociopatterns.org
    kind: contacts
    with: {columns: "t,u,v"}
    files:
      - url: https://sociopatterns.org/assets/data/hospital_lyon_contacts.dat.gz
        sha256: 12124ddc438300bcaea0022d4937e0e566679e1fd8f11f16a62214fbebc2b012
  workplace-2013:
    about: Face-to-face contacts of 92 people in an office building, in steps of 20 seconds.
    citation: SocioPatterns; Génois et al., Network Science 3 (2015)
    terms: CC0
    link: https://sociopatterns.org
    kind: contacts
    with: {columns: "t,u,v"}
    files:
      - url: https://sociopatterns.org/assets/data/workplace_InVS_tij.dat.zip
        sha256: bf818f7e819864e134c90ed82f2cda6ca9d9548d43fe4d05002ac068c91258c0
  workplace-2015:
    about: Face-to-face contacts of 217 people in an office building, in steps of 20 seconds.
    citation: SocioPatterns; Génois and Barrat, EPJ Data Science 7 (2018)
    terms: CC0
    link: https://sociopatterns.org
    kind: contacts
    with: {columns: "t,u,v"}
    files:
      - url: https://sociopatterns.org/assets/data/workplace_InVS15_tij.dat.gz
        sha256: 339eb090d506d750f38a2c1ac6aca76c00c55b462f9dea325933d8b7bc260871
  conference:
    about: Face-to-face contacts of 403 people at the SFHH conference, in steps of 20 seconds.
    citation: SocioPatterns; Génois and Barrat, EPJ Data Science 7 (2018)
    terms: CC0
    link: https://sociopatterns.org
    kind: contacts
    with: {columns: "t,u,v"}
    files:
      - url: https://sociopatterns.org/assets/data/SFHH_tij.dat.gz
        sha256: 77de2e3d490e0d2426f55c19bbd8d4255f1d3b39a20820474a88dd15d1aa1556
  baboons:
    about: Proximity of 13 baboons, in steps of 20 seconds.
    citation: SocioPatterns; Gelardi et al., Proc. R. Soc. A 476 (2020)
    terms: CC BY-NC-SA
    link: https://sociopatterns.org
    kind: contacts
    files:
      - url: https://sociopatterns.org/assets/data/baboons_proximity_data.txt.gz
        sha256: 65fc7883adc97f8f79ab085bd07f41de0a5bc701c18494b11b47472a6454855a
  primary-school:
    about: Face-to-face contacts of 242 children and teachers over two days, in steps of 20 seconds.
    citation: SocioPatterns; Stehlé et al., PLoS ONE 6(8) (2011); Gemmetto et al., BMC Infect. Dis. 14 (2014)
    terms: CC BY-NC-SA 3.0
    link: https://sociopatterns.org
    kind: contacts
    with: {columns: "t,u,v"}
    files:
      - url: https://sociopatterns.org/assets/data/primaryschool.csv.gz
        sha256: 5c93d9f5a61ad44b3c90fb5146d42345ae86dd44d77bc5da2461989d3d547fc9
  kuopio:
    about: The buses of Kuopio on Monday 12 December 2016, from a GTFS extract of that week.
    citation: City of Kuopio; Kujala et al., Scientific Data 5, 180089 (2018)
    terms: CC BY 4.0
    kind: contacts
    with: {date: "2016-12-12"}
    files:
      - url: https://raw.githubusercontent.com/scabodi/thesis/dc0eec23a778821f9c2af440c0dc43a0c8ddd5b8/data/kuopio/week.gtfs.zip
        sha256: f04d90e70aa79dae5815a704431d94dcd903237e6f427282df4fb14587c69012
  kuopio-connections:
    about: The same day in Kuopio, as the list of connections that was published with the extract.
    citation: City of Kuopio; Kujala et al., Scientific Data 5, 180089 (2018)
    terms: CC BY 4.0
    kind: contacts
    with: {directed: "true", time_unit: s}
    files:
      - url: https://raw.githubusercontent.com/scabodi/thesis/dc0eec23a778821f9c2af440c0dc43a0c8ddd5b8/data/kuopio/network_temporal_day.csv
        sha256: f4e1bfdb5a8549da8152a86f3986a4767b3268f2b705e09c3194e4622efc99b1
  kuopio-agency:
    about: The same day in Kuopio, from the agency's own GTFS feed of the whole season.
    citation: City of Kuopio; Kujala et al., Scientific Data 5, 180089 (2018)
    terms: CC BY 4.0
    kind: contacts
    with: {date: "2016-12-12"}
    files:
      - url: https://raw.githubusercontent.com/CxAalto/gtfspy/24a60db1153efdc41ed9bb102aba039af1badf4b/examples/data/gtfs_kuopio_finland.zip
        sha256: b1484bfb1160c86ee734c84bf53983fb8b1765530487870296d4dad1ace94c45
  turku:
    about: The public transport of Turku on Monday 12 December 2016, from a GTFS extract of that week.
    citation: City of Turku; Kujala et al., Scientific Data 5, 180089 (2018)
    terms: CC BY 4.0
    kind: contacts
    with: {date: "2016-12-12"}
    files:
      - url: https://raw.githubusercontent.com/scabodi/thesis/dc0eec23a778821f9c2af440c0dc43a0c8ddd5b8/data/turku/week.gtfs.zip
        sha256: de563c519c109f730b2026a9a8080a16013d7cf72ac676e544d5861bba4e9c9f
  sioux-falls:
    about: The road network of Sioux Falls (24 nodes), with its equilibrium flows.
    citation: Transportation Networks for Research Core Team, Transportation Networks for Research
    terms: For academic research, with citation
    link: https://github.com/bstabler/TransportationNetworks
    kind: travel times
    files:
      - url: https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d/SiouxFalls/SiouxFalls_net.tntp
        sha256: ace99b24cec69c273ff0cf3d6d074110177f0cc0ae24b0c7a9f4f4cb5e27635c
      - url: https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d/SiouxFalls/SiouxFalls_flow.tntp
        sha256: 5d0b83a22ecc3ce79dabb2b2972162b78c5eda571dcb5b3687429d8397654fee
        as: flow
  anaheim:
    about: The road network of Anaheim (416 nodes), with its equilibrium flows.
    citation: Transportation Networks for Research Core Team, Transportation Networks for Research
    terms: For academic research, with citation
    link: https://github.com/bstabler/TransportationNetworks
    kind: travel times
    files:
      - url: https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d/Anaheim/Anaheim_net.tntp
        sha256: 99933b415e9500b13907829c37a43cfa9141714fad5af279081e28e5f9356f9a
      - url: https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d/Anaheim/Anaheim_flow.tntp
        sha256: eecd21c2a908b6a1c6729045ea260e96df1de026f05281d341fc281f2552cebe
        as: flow
  chicago-sketch:
    about: A sketch of Chicago's road network (933 nodes), with its equilibrium flows.
    citation: Transportation Networks for Research Core Team, Transportation Networks for Research
    terms: For academic research, with citation
    link: https://github.com/bstabler/TransportationNetworks
    kind: travel times
    files:
      - url: https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d/Chicago-Sketch/ChicagoSketch_net.tntp
        sha256: 4396bff6101cb5ad3edaf0eb5b9aec051055cb7f0d85be907d24b43f98bf0027
      - url: https://raw.githubusercontent.com/bstabler/TransportationNetworks/d1639b4ef218c17928ba573e806ddf8ba5e7ae6d/Chicago-Sketch/ChicagoSketch_flow.tntp
        sha256: 068ee541d0e4d06e1e829bebc629ecf18c0f1eaf3b8239aff82de7ac3631370b
        as: flow
