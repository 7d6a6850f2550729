"""The exciter behaviours by the names that profiles use, as MODULE:CLASS."""

KINDS = {
    "annunciator": "exciter.annunciator:Annunciator",
    "mode_commands": "exciter.mode_commands:ModeCommands",
    "setpoint_adjuster": "exciter.setpoint_adjuster:SetpointAdjuster",
    "setpoint_tracking": "exciter.setpoint_tracking:SetpointTracking",
    "synchronous_machine": "exciter.synchronous_machine:SynchronousMachine",
}
