"""The genset behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "bus_conditions": "genset.switchgear.bus_conditions:BusConditions",
    "commanded_switch": "genset.switchgear.commanded_switch:CommandedSwitch",
    "engine": "genset.engine:Engine",
    "engine_control": "genset.engine_control:EngineControl",
    "generator": "genset.generator:Generator",
    "generator_overcurrent": "genset.generator_overcurrent:GeneratorOvercurrent",
    "mains_transfer": "genset.switchgear.mains_transfer:MainsTransfer",
    "operating_mode": "genset.operating_mode:OperatingMode",
    "run_counters": "genset.run_counters:RunCounters",
    "source_breaker": "genset.switchgear.source_breaker:SourceBreaker",
    "synchronizer": "genset.switchgear.synchronizer:Synchronizer",
    "threshold_alarms": "genset.threshold_alarms:ThresholdAlarms",
}
