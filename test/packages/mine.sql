-- Fails unless Taxogram, the topological miner and LEAP each find the one right pattern.
CREATE EXTENSION ggpm_cluster CASCADE;
CREATE TABLE graphs (id integer, g graph, active boolean);
INSERT INTO graphs VALUES (1, '(:C)--(:F)', true), (2, '(:C)--(:Cl)', false);

DO $$ BEGIN
    ASSERT (SELECT pattern FROM mine_taxogram('graphs', 'F < X, Cl < X', 1)) = '(:C)--(:X)';
    ASSERT (SELECT pattern FROM mine_topological(
        'VALUES (graph ''(:N)--(:C)--(:O)''), (''(:N)--(:O)'')', 1)) = '(:N)--(:O)';
    ASSERT (SELECT pattern FROM leap_best('graphs', favor => 'positive')) = '(:C)--(:F)';
END $$;
