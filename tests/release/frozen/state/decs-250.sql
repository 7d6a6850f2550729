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
INSERT INTO "settings" VALUES('decs-250','aux_input_summing_mode','1','','uint16 high-first x1 +0',X'0001');
INSERT INTO "settings" VALUES('decs-250','control_signal_output_range','3','','uint16 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('decs-250','gen_pt_primary','200001.0','','float low-first x1 +0',X'50404843');
INSERT INTO "settings" VALUES('decs-250','gen_pt_secondary','241.0','','float low-first x1 +0',X'00004371');
INSERT INTO "settings" VALUES('decs-250','invert_output_sct_ppt','1','','uint32 low-first x1 +0',X'00010000');
INSERT INTO "settings" VALUES('decs-250','loss_of_sensing_transfer_to_fcr_enable','3','','uint16 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('decs-250','pss_input_mode','3','','uint16 high-first x1 +0',X'0003');
INSERT INTO "settings" VALUES('decs-250','relay_2_momentary_duration','2.05','s','uint16 high-first x0.05 +0',X'0029');
INSERT INTO "settings" VALUES('decs-250','relay_3_momentary_duration','2.05','s','uint16 high-first x0.05 +0',X'0029');
COMMIT;
PRAGMA user_version = 1;
