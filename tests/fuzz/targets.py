"""Every fuzz target, with its number of cases in the quick part and in the long run."""

from tests.fuzz import captures, controls, devices, formulas, framers, manuals, plants, readers, records, wiring

WIRE_SIDE = {
    framers.rtu_line: (2, 150),
    framers.rtu_in_tcp: (2, 120),
    framers.ascii_line: (2, 120),
    framers.mbap: (2, 120),
    devices.be1_851: (12, 600),
    devices.decs_250: (8, 300),
    devices.dgc_2020: (8, 300),
    devices.xbl_c41a: (2, 100),
    devices.standard_slave: (4, 200),
}
READERS = {
    readers.bench_file: (150, 5000),
    readers.profile_file: (150, 5000),
    readers.scenario_file: (150, 5000),
    readers.recording_file: (100, 3000),
    readers.register_list: (100, 4000),
    wiring.wiring: (60, 3000),
    formulas.formulas: (100, 5000),
    records.comtrade_record: (150, 5000),
    captures.hex_log: (60, 3000),
    captures.packet_capture: (60, 3000),
    plants.plant_section: (40, 2000),
    manuals.pdf_manual: (12, 500),
    manuals.home_assistant: (60, 3000),
    controls.snapshot_file: (40, 1500),
    controls.typed_values: (40, 1500),
}
TARGETS = WIRE_SIDE | READERS
