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
INSERT INTO "settings" VALUES('xbl-c41a','00001','1','','bit high-first x1 +0',X'0001');
INSERT INTO "settings" VALUES('xbl-c41a','016384','1','','bit high-first x1 +0',X'0001');
INSERT INTO "settings" VALUES('xbl-c41a','40001','1','','uint16 high-first x1 +0',X'0001');
INSERT INTO "settings" VALUES('xbl-c41a','40002','65535','','uint16 high-first x1 +0',X'FFFF');
INSERT INTO "settings" VALUES('xbl-c41a','40003','4660','','uint16 high-first x1 +0',X'1234');
INSERT INTO "settings" VALUES('xbl-c41a','410240','9','','uint16 high-first x1 +0',X'0009');
COMMIT;
PRAGMA user_version = 1;
