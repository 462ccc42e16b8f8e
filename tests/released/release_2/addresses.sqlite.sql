BEGIN TRANSACTION;
CREATE TABLE matches (server TEXT, address TEXT, longitude REAL, latitude REAL, only TEXT, PRIMARY KEY (server, address));
INSERT INTO "matches" VALUES('127.0.0.1:41729/geo','1 mill lane, sampleton',-1.9,52.5,'');
INSERT INTO "matches" VALUES('127.0.0.1:41729/geo','9 mill lane, sampleton',-1.91,52.51,'street');
COMMIT;
