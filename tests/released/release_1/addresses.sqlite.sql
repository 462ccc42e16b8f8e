BEGIN TRANSACTION;
CREATE TABLE found (server TEXT, address TEXT, longitude REAL, latitude REAL, PRIMARY KEY (server, address));
INSERT INTO "found" VALUES('127.0.0.1:43545/geo','1 mill lane, sampleton',-1.9,52.5);
INSERT INTO "found" VALUES('127.0.0.1:43545/geo','9 mill lane, sampleton',-1.91,52.51);
COMMIT;
