"""The plan of Alderford, a made-up town, in metres east and north of its market.

Each line is a list of points that a smooth curve runs through. town.py makes the map from it.
"""

ORIGIN = (-2.9, 52.45)  # longitude and latitude

# Name, postcode, position. A house belongs to the nearest. Both villages have a Church Lane.
SETTLEMENTS = {
    "town": [("Alderford", "AL1 2WD", "60,90")],
    "village": [("Highfold", "AL2 5HF", "-1900,1450"), ("Nether Combe", "AL3 7NC", "1750,-1650")],
    "hamlet": [("Foxholes", "AL4 9FX", "2050,1330")],
}
QUARTERS = {"Southbank": "150,-760", "Orchard Hill": "-520,640"}

BRIDGE, ONE_WAY = "Bridge Street", "Market Street"
# How a street's house numbers are mapped, if not as buildings with full addresses.
AS_POINTS, INTERPOLATED, BY_RELATION = "Station Road", "Orchard Way", "Weavers Row"
WITHOUT_HOUSES = ("Northern Bypass", "Mere Road", "Drovers Road", "Combe Road", "Foxholes Road")

# A street that ends near an earlier one, or crosses it, meets it there. A space after a name
# tells namesakes apart.
STREETS = {
    "primary": {
        "High Street": "-1050,130 -700,40 -330,-20 0,0 320,90 680,130 1050,60",
        "Mere Road": "-1050,130 -1500,300 -2100,330 -2900,520",
        "Drovers Road": "1050,60 1500,-40 2100,120 2900,60",
    },
    "secondary": {
        "Bridge Street": "0,0 30,-180 60,-380 70,-560",
        "Station Road": "70,-560 150,-760 380,-980 700,-1130",
        "Combe Road": "700,-1130 1100,-1260 1450,-1530 1750,-1650 2250,-1900 2900,-2000",
        "Castle Hill": "0,0 -40,250 30,520 -30,820 60,1120",
        "Northern Bypass": "-1050,130 -1080,560 -720,1000 60,1120 750,930 1090,520 1050,60",
    },
    "tertiary": {
        "Highfold Road": "-720,1000 -1100,1230 -1500,1270 -1900,1450 -2300,1800",
        "Foxholes Road": "750,930 1200,1180 1650,1170 2050,1330 2500,1750",
        "Park Avenue": "680,130 640,380 420,590 30,520",
        "Saint Anne's Road": "30,520 -300,470 -580,300 -700,40",
        "Ferry Road": "70,-560 -250,-640 -560,-830 -900,-860",
    },
    "residential": {
        "Market Street": "-35,170 110,220 260,200 320,90",
        "Corn Street": "110,220 130,380 200,560",
        "Weavers Row": "-330,-20 -300,170 -330,330 -300,470",
        "Bell Lane": "-300,170 -170,210 -35,170",
        "Chapel Street": "-600,270 -450,250 -320,310 -170,370 -15,360",
        "Mill Lane": "30,-180 -200,-200 -450,-250 -640,-160 -700,40",
        "Tanners Lane": "-170,-15 -190,-110 -200,-200",
        "Quayside": "30,-180 250,-150 480,-190 700,-110 680,130",
        "Rope Walk": "400,105 420,-40 400,-175",
        "Orchard Way": "-300,470 -380,660 -300,830 -30,820",
        "Pippin Close": "-380,660 -540,720 -640,680",
        "Quince Crescent": "-580,300 -760,420 -740,570 -560,560 -450,400",
        "Damson Drive": "-760,420 -900,330 -880,90",
        "Keep Close": "10,650 -120,660 -200,620",
        "School Road": "-30,820 220,800 430,740 420,590",
        "Lime Grove": "430,740 620,760 800,600 830,400 640,380",
        "Rowan Close": "220,800 250,920 360,970",
        "Elm Court": "830,400 880,260 860,110",
        "Foundry Street": "70,-560 330,-560 560,-680 600,-860 520,-1060",
        "Signal Terrace": "150,-760 340,-720 560,-680",
        "Meadow View": "-250,-640 -230,-850 -20,-980 270,-890",
        "Cowslip Close": "-20,-980 -40,-1120 -150,-1190",
        "Heather Bank": "-230,-850 -400,-980 -560,-830",
        "Church Lane": "-1900,1450 -1830,1640 -1650,1700 -1560,1560 -1640,1320",
        "The Green": "-1780,1385 -1900,1230 -2090,1290 -2070,1580",
        "Church Lane ": "1750,-1650 1850,-1470 2040,-1450 2080,-1620 2000,-1780",
        "Cider Row": "1580,-1595 1520,-1790 1680,-1920 1880,-1710",
        "Island Walk": "-1930,-520 -1830,-470 -1720,-500",
    },
    "service": {"Goods Yard": "600,-860 740,-850 830,-920"},
    "track": {"Beacon Track": "60,1120 180,1450 90,1800 300,2100"},
    "footway": {"Park Walk": "260,200 340,330 470,400 540,500"},
}

RIVER = (
    "River Wend",
    "-1450,-480 -900,-520 -450,-430 60,-380 600,-400 1200,-600 2000,-520 2900,-800",
)
OUTFLOW = "-2900,-350 -2650,-470 -2200,-500"
BROOK = ("Fox Brook", "2300,-150 2150,-300 2190,-420 2000,-520")
LAKE = ("Heron Mere", "-1280,-470 -1450,-130 -1900,-20 -2330,-250 -2380,-680 -1950,-980 -1480,-850")
ISLAND = ("Heron Island", "-1650,-500 -1780,-390 -1960,-430 -2010,-560 -1820,-610")
POND = ("Swan Pond", "440,290 480,325 540,300 520,250 465,250")
GREENS = [
    ("leisure", "park", "Jubilee Park", "320,270 280,420 400,490 550,380 570,220 430,200"),
    ("landuse", "forest", "Beacon Wood", "-500,1350 -350,1900 300,2000 850,1650 600,1250 0,1280"),
    ("landuse", "forest", "Combe Copse", "500,-1450 350,-1850 850,-2050 1250,-1750 1000,-1420"),
    ("landuse", "meadow", "Water Meadows", "800,-180 1300,-170 1850,-200 1800,-430 1200,-490"),
]
