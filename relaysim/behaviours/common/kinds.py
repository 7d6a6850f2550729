"""The common behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "bank_window": "common.bank_window:BankWindow",
    "calendar_clock": "common.calendar_clock:CalendarClock",
    "coerced_writes": "common.coerced_writes:CoercedWrites",
    "day_clock": "common.day_clock:DayClock",
    "error_detail": "common.error_detail:ErrorDetail",
    "mirror": "common.mirror:Mirror",
    "plant": "common.plant_points:PlantPoints",
    "poll_block": "common.poll_block:PollBlock",
    "port_settings": "common.port_settings:OwnPortSettings",
    "status_flags": "common.status_flags:StatusFlags",
    "text_clock": "common.text_clock:TextClock",
}
