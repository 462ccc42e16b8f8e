BEGIN TRANSACTION;
CREATE TABLE countries (server, address, country, PRIMARY KEY (server, address));
INSERT INTO "countries" VALUES('127.0.0.1:38509/geo','1 mill lane, sampleton','GB');
INSERT INTO "countries" VALUES('127.0.0.1:38509/geo','9 mill lane, sampleton | gb | -3.9,51.2,0.5,53.8','');
CREATE TABLE matches (server TEXT, address TEXT, longitude REAL, latitude REAL, only TEXT, PRIMARY KEY (server, address));
INSERT INTO "matches" VALUES('127.0.0.1:38509/geo','1 mill lane, sampleton',-1.9,52.5,'');
INSERT INTO "matches" VALUES('127.0.0.1:38509/geo','9 mill lane, sampleton | gb | -3.9,51.2,0.5,53.8',-1.91,52.51,'street');
COMMIT;
