BEGIN TRANSACTION;
CREATE TABLE settings (
    device TEXT NOT NULL,
    point TEXT NOT NULL,
    value TEXT NOT NULL,     -- JSON, in engineering units
    unit TEXT NOT NULL,
    encoding TEXT NOT NULL,  -- while this matches the profile, `registers` is restored bit for bit
    registers BLOB NOT NULL,
    PRIMARY KEY (device, point)
) WITHOUT ROWID;
INSERT INTO "settings" VALUES('dgc-2020','breaker_close_wait_time','240.0','s','float low-first x1 +0',X'00004370');
INSERT INTO "settings" VALUES('dgc-2020','cycle_rest_time','9','s','uint32 low-first x1 +0',X'00090000');
INSERT INTO "settings" VALUES('dgc-2020','default_generator_connection','2','','uint16 high-first x1 +0',X'0002');
INSERT INTO "settings" VALUES('dgc-2020','flywheel_teeth_tenths','200.6','','uint32 low-first x0.1 +0',X'07D60000');
INSERT INTO "settings" VALUES('dgc-2020','gen_breaker_close_pulse_time','0.33','s','int32 low-first x0.01 +0',X'00210000');
INSERT INTO "settings" VALUES('dgc-2020','gen_breaker_close_time','320','ms','int32 low-first x1 +0',X'01400000');
INSERT INTO "settings" VALUES('dgc-2020','gen_breaker_contact_type','1','','int32 low-first x1 +0',X'00010000');
INSERT INTO "settings" VALUES('dgc-2020','gen_breaker_open_pulse_time','0.33','s','int32 low-first x0.01 +0',X'00210000');
INSERT INTO "settings" VALUES('dgc-2020','generator_pt_primary_voltage','6001','V','dp high-first x1 +0',X'00001771');
INSERT INTO "settings" VALUES('dgc-2020','imbalance_47_delay','12.0','s','uint32 low-first x0.1 +0',X'00780000');
INSERT INTO "settings" VALUES('dgc-2020','imbalance_47_pickup','43','V','uint32 low-first x1 +0',X'002B0000');
INSERT INTO "settings" VALUES('dgc-2020','mains_breaker_close_time','320','ms','int32 low-first x1 +0',X'01400000');
INSERT INTO "settings" VALUES('dgc-2020','mains_breaker_contact_type','1','','int32 low-first x1 +0',X'00010000');
INSERT INTO "settings" VALUES('dgc-2020','nfpa_level','2','','uint16 high-first x1 +0',X'0002');
INSERT INTO "settings" VALUES('dgc-2020','number_flywheel_teeth','201','','uint16 high-first x1 +0',X'00C9');
INSERT INTO "settings" VALUES('dgc-2020','oc_51_1_1ph_pickup','3.21','A','uint32 low-first x0.01 +0',X'01410000');
INSERT INTO "settings" VALUES('dgc-2020','overcurrent_51_1ph_pickup','3.21','A','uint16 high-first x0.01 +0',X'0141');
INSERT INTO "settings" VALUES('dgc-2020','phase_imbalance_47_pickup','43','V','uint16 high-first x1 +0',X'002B');
INSERT INTO "settings" VALUES('dgc-2020','phase_imbalance_47_time_delay','12.0','s','uint16 high-first x0.1 +0',X'0078');
INSERT INTO "settings" VALUES('dgc-2020','rated_engine_rpm','1890','rpm','uint16 high-first x1 +0',X'0762');
INSERT INTO "settings" VALUES('dgc-2020','run_relay_control','1','','uint32 low-first x1 +0',X'00010000');
INSERT INTO "settings" VALUES('dgc-2020','start_relay_control','1','','uint32 low-first x1 +0',X'00010000');
INSERT INTO "settings" VALUES('dgc-2020','sync_time_delay','0.4','s','float low-first x1 +0',X'CCCD3ECC');
INSERT INTO "settings" VALUES('dgc-2020','undervoltage_27_3ph_time_delay','12.0','s','uint16 high-first x0.1 +0',X'0078');
INSERT INTO "settings" VALUES('dgc-2020','uv_27_1_3ph_delay','12.0','s','uint32 low-first x0.1 +0',X'00780000');
COMMIT;
PRAGMA user_version = 1;
