"""The relay behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "alarm_class": "relay.alarm_class:AlarmClass",
    "breaker": "relay.breaker:Breaker",
    "breaker_failure": "relay.protection.breaker_failure:BreakerFailure",
    "breaker_monitor": "relay.breaker_monitor:BreakerMonitor",
    "fault_recorder": "relay.records.fault_recorder:FaultRecorder",
    "fault_window": "relay.records.fault_window:FaultWindow",
    "feeder_currents": "relay.feeder_currents:FeederCurrents",
    "logic_equations": "relay.logic.logic_equations:LogicEquations",
    "logic_timer": "relay.logic.logic_timer:LogicTimer",
    "output_override": "relay.logic.output_override:OutputOverride",
    "overcurrent": "relay.protection.overcurrent:Overcurrent",
    "recloser": "relay.protection.recloser:Recloser",
    "report_window": "relay.records.report_window:ReportWindow",
    "setting_groups": "relay.setting_groups:SettingGroups",
    "targets": "relay.records.targets:Targets",
    "thermal_demand": "relay.thermal_demand:ThermalDemand",
    "virtual_switch": "relay.logic.virtual_switch:VirtualSwitch",
}
