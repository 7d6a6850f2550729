-- A store as the first release writes it. Every later release must open it whole.
CREATE TABLE settings (
    device TEXT NOT NULL,
    point TEXT NOT NULL,
    value TEXT NOT NULL,
    unit TEXT NOT NULL,
    encoding TEXT NOT NULL,
    registers BLOB NOT NULL,
    PRIMARY KEY (device, point)
) WITHOUT ROWID;
INSERT INTO settings VALUES ('be1-851', 'phase_ct_ratio', '77', '', 'uint16 high-first x1 +0', X'004D');
INSERT INTO settings VALUES ('be1-851', 'oc_51p_pickup@0', '2.5', 'A', 'float low-first x1 +0', X'00004020');
PRAGMA user_version = 1;
