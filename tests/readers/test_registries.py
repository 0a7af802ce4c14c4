"""Lists of power plants, in small files with made-up plants."""

from support.reading import read, refusal, warnings, workbook, zipped

MATCHED = """id,Name,Fueltype,Technology,Set,Country,Capacity,Efficiency,DateIn,DateOut
0,Alpha,Wind,Offshore,PP,Luxembourg,300.0,,2030.0,
1,Beta,Hydro,Pumped Storage,Store,United Kingdom,100.0,0.0,0.0,2020.0
2,Beta,Natural Gas,CCGT,PP,United Kingdom,400.0,0.55,1999.0,
3,Gamma,Battery,,Store,Germany,50.0,,,
"""
FINNISH = """Namn;Typ;Maximum, Totalt, MW;Timme, Totalt, MW;Huvudbränsle;Reservbränsle;Reservbränsle
Alfa;Industri CHP;20,5;15;Naturgas;;
Beta;Vattenkraft;0;0;;;
Totalt;;20,5;15;;;
"""


def units(reading, *columns):
    return reading.tables["units"][list(columns)].fillna(0).to_numpy().tolist()


def test_powerplantmatching_by_country_with_unique_names():
    reading = read(MATCHED)
    assert units(
        reading, "zone", "unit", "technology", "efficiency", "commissioned_year", "retired_year"
    ) == [
        ["DE-LU", "Alpha", "wind_offshore", 0, 2030, 0],
        ["GB", "Beta", "pumped_storage", 0, 0, 2020],
        ["GB", "Beta #2", "gas", 0.55, 1999, 0],
    ]
    assert "row 5: 1 row with 50 MW left out: stores of energy" in warnings(reading)


def test_the_finnish_register_saved_again_with_a_total():
    assert units(read(FINNISH.encode("cp1252")), "zone", "unit", "technology", "capacity_mw") == [
        ["FI", "Alfa", "gas", 20.5]
    ]


def test_open_power_system_data_leaves_out_what_is_not_in_the_german_market():
    reading = read(
        [
            "id,name_bnetza,country,capacity_net_bnetza,energy_source,technology,shutdown,status",
            "A1,Alpha,DE,10.5,Hard coal,Steam turbine,2018.0,shutdown",
            "A2,Beta,LU,20,Hydro,Pumped storage,,operating",
            "A3,Gamma,AT,30,Hydro,Reservoir,,operating",
            "A4,Delta,DE,40,Oil,Gas turbine,,reserve",
        ]
    )
    assert units(reading, "zone", "unit", "technology", "retired_year") == [
        ["DE-LU", "Alpha A1", "hard_coal", 2018],
        ["DE-LU", "Beta A2", "pumped_storage", 0],
    ]
    assert "30 MW left out: outside Germany" in warnings(reading)
    assert "40 MW left out: in reserve" in warnings(reading)


def test_an_older_kraftwerksliste():
    header = [
        "MaStR-Nr. der Stromerzeugungseinheit",
        "Anzeige-Name der Stromerzeugungseinheit",
        "Datum der erstmaligen Inbetriebnahme der Einheit",
        "Kraftwerksstatus der Einheit",
        "Energieträger",
        "Auswertung Energieträger",
        "Nettonennleistung (elektrische Wirkleistung) in MW",
    ]
    rows = [
        ["S1", "Alpha", "01.03.1985", "In Betrieb", "Speicher", "Pumpspeicher", 100],
        ["S2", "Beta", "1970", "Endgültig Stillgelegt 2017 (ohne StA)", "Steinkohle", "Steinkohle", 200],
        ["", "", "", "In Betrieb", "Wind", "Windenergie (Offshore-Anlage)", 3000],
    ]
    reading = read(workbook(a=[["Kraftwerksliste"], header, *rows]))
    assert units(reading, "technology", "capacity_mw", "commissioned_year", "retired_year") == [
        ["pumped_storage", 100, 1985, 0],
        ["hard_coal", 200, 1970, 2017],
        ["wind_offshore", 3000, 0, 0],
    ]
    assert "sums of small plants" in warnings(reading)


def test_two_registries_of_a_country_in_one_archive_are_not_added():
    files = {"a.csv": FINNISH, "b.csv": MATCHED.replace("Luxembourg", "Finland")}
    assert "give units for the same zone" in refusal(zipped(files))
