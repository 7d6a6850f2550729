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
INSERT INTO "settings" VALUES('be1-851','breaker_alarm_1_mode','3','','uint16 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('be1-851','breaker_alarm_2_mode','3','','uint16 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('be1-851','breaker_duty_type','2','','uint8 high-first x1 +0',X'0002');
INSERT INTO "settings" VALUES('be1-851','clock_date_format','"D"','','char high-first x1 +0',X'0044');
INSERT INTO "settings" VALUES('be1-851','curve_constant_a','240.0','','float low-first x1 +0',X'00004370');
INSERT INTO "settings" VALUES('be1-851','curve_constant_b','10.0','','float low-first x1 +0',X'00004120');
INSERT INTO "settings" VALUES('be1-851','input_1_debounce_time','104','ms','uint8 high-first x1 +0',X'0068');
INSERT INTO "settings" VALUES('be1-851','input_1_recognition_time','104','ms','uint8 high-first x1 +0',X'0068');
INSERT INTO "settings" VALUES('be1-851','major_alarm_mask','3','','bits32 high-first x1 +0',X'00000003');
INSERT INTO "settings" VALUES('be1-851','minor_alarm_mask','3','','bits32 high-first x1 +0',X'00000003');
INSERT INTO "settings" VALUES('be1-851','neutral_ct_ratio','20001','','uint16 high-first x1 +0',X'4E21');
INSERT INTO "settings" VALUES('be1-851','neutral_demand_method','"\u0003"','','char high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('be1-851','oc_51n_curve@0','"PR"','','string(3) high-first x1 +0',X'50520000');
INSERT INTO "settings" VALUES('be1-851','oc_51n_pickup@0','6.7','A','float low-first x1 +0',X'666640D6');
INSERT INTO "settings" VALUES('be1-851','oc_51n_time_dial@0','4.0','','float low-first x1 +0',X'00004080');
INSERT INTO "settings" VALUES('be1-851','oc_51p_curve@0','"PR"','','string(3) high-first x1 +0',X'50520000');
INSERT INTO "settings" VALUES('be1-851','oc_51p_pickup@0','6.7','A','float low-first x1 +0',X'666640D6');
INSERT INTO "settings" VALUES('be1-851','oc_51p_time_dial@0','4.0','','float low-first x1 +0',X'00004080');
INSERT INTO "settings" VALUES('be1-851','output_hold_mask','3','','bits8 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('be1-851','phase_ct_ratio','20001','','uint16 high-first x1 +0',X'4E21');
INSERT INTO "settings" VALUES('be1-851','phase_demand_method','"\u0003"','','char high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('be1-851','phase_rotation','2','','uint8 high-first x1 +0',X'0002');
INSERT INTO "settings" VALUES('be1-851','programmable_screen_1','"KEPT"','','string(7) high-first x1 +0',X'4B45505400000000');
INSERT INTO "settings" VALUES('be1-851','programmable_screen_2','"KEPT"','','string(7) high-first x1 +0',X'4B45505400000000');
INSERT INTO "settings" VALUES('be1-851','reclose_79_sequence_control@0','3','','bits16 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('be1-851','timer_62_delay_1@0','3','','uint32 low-first x1 +0',X'00030000');
INSERT INTO "settings" VALUES('be1-851','timer_62_delay_2@0','3','','uint32 low-first x1 +0',X'00030000');
COMMIT;
PRAGMA user_version = 1;
