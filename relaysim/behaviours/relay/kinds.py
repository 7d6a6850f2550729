"""The relay behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "alarm_class": "relay.alarm_class:AlarmClass",
    "breaker": "relay.breaker:Breaker",
    "fault_recorder": "relay.fault_recorder:FaultRecorder",
    "fault_window": "relay.fault_window:FaultWindow",
    "feeder_currents": "relay.feeder_currents:FeederCurrents",
    "output_override": "relay.output_override:OutputOverride",
    "overcurrent": "relay.overcurrent:Overcurrent",
    "report_window": "relay.report_window:ReportWindow",
    "setting_groups": "relay.setting_groups:SettingGroups",
    "targets": "relay.targets:Targets",
    "virtual_switch": "relay.virtual_switch:VirtualSwitch",
}
