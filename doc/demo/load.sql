-- 163 ligands of the benzodiazepine receptor, from Debian's package rdkit-data.
CREATE EXTENSION IF NOT EXISTS ggpm;

CREATE TABLE molecules AS
SELECT id, name, graph AS g, activity, activity > 7.5 AS active
FROM read_sdf(pg_read_binary_file('/usr/share/RDKit/Projects/DbCLI/testData/bzr.sdf')),
     CAST(properties->>'ACTIVITY' AS float8) AS activity;

ALTER TABLE molecules ADD PRIMARY KEY (id);
ANALYZE molecules;
