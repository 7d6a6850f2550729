"""The genset behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "commanded_switch": "genset.commanded_switch:CommandedSwitch",
    "engine": "genset.engine:Engine",
    "engine_control": "genset.engine_control:EngineControl",
    "generator": "genset.generator:Generator",
    "operating_mode": "genset.operating_mode:OperatingMode",
    "run_counters": "genset.run_counters:RunCounters",
    "threshold_alarms": "genset.threshold_alarms:ThresholdAlarms",
}
