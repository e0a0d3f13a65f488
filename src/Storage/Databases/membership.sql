-- Cluster membership for the Orleans ADO.NET provider, which ships no SQL. It looks its statements up in OrleansQuery,
-- and fixes their keys, their parameters and the names of the columns that they return. Safe to run again.

CREATE TABLE IF NOT EXISTS cluster_versions (
    cluster TEXT PRIMARY KEY,
    version INTEGER NOT NULL DEFAULT 0
);

CREATE TABLE IF NOT EXISTS cluster_members (
    cluster TEXT NOT NULL,
    address TEXT NOT NULL,
    port INTEGER NOT NULL,
    generation INTEGER NOT NULL,
    siloname TEXT NOT NULL,
    hostname TEXT NOT NULL,
    status INTEGER NOT NULL,
    proxyport INTEGER,
    suspecttimes TEXT,
    starttime TIMESTAMPTZ NOT NULL,
    iamalivetime TIMESTAMPTZ NOT NULL,
    PRIMARY KEY (cluster, address, port, generation)
);

CREATE TABLE IF NOT EXISTS OrleansQuery (
    QueryKey TEXT PRIMARY KEY,
    QueryText TEXT NOT NULL
);

-- A change to a member counts only if it is the one that moves the cluster on from the version that its author read.
INSERT INTO OrleansQuery VALUES
('InsertMembershipVersionKey', $$
    WITH added AS (INSERT INTO cluster_versions (cluster) VALUES (@DeploymentId) ON CONFLICT DO NOTHING RETURNING 1)
    SELECT EXISTS (SELECT FROM added)$$),
('InsertMembershipKey', $$
    WITH moved AS (
        UPDATE cluster_versions SET version = version + 1
        WHERE cluster = @DeploymentId AND version = @Version AND NOT EXISTS (
            SELECT FROM cluster_members WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
        RETURNING cluster),
    added AS (
        INSERT INTO cluster_members
        SELECT cluster, @Address, @Port, @Generation, @SiloName, @HostName, @Status, @ProxyPort, NULL, @StartTime, @IAmAliveTime FROM moved
        RETURNING 1)
    SELECT EXISTS (SELECT FROM added)$$),
('UpdateMembershipKey', $$
    WITH moved AS (
        UPDATE cluster_versions SET version = version + 1
        WHERE cluster = @DeploymentId AND version = @Version AND EXISTS (
            SELECT FROM cluster_members WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation))
        RETURNING cluster),
    changed AS (
        UPDATE cluster_members SET status = @Status, suspecttimes = @SuspectTimes, iamalivetime = GREATEST(iamalivetime, @IAmAliveTime)
        WHERE (cluster, address, port, generation) = ((SELECT cluster FROM moved), @Address, @Port, @Generation)
        RETURNING 1)
    SELECT EXISTS (SELECT FROM changed)$$),
('UpdateIAmAlivetimeKey', $$
    UPDATE cluster_members SET iamalivetime = @IAmAliveTime
    WHERE (cluster, address, port, generation) = (@DeploymentId, @Address, @Port, @Generation)$$),
('MembershipReadAllKey', $$
    SELECT m.*, v.version FROM cluster_versions v LEFT JOIN cluster_members m USING (cluster) WHERE v.cluster = @DeploymentId$$),
('MembershipReadRowKey', $$
    SELECT m.*, v.version FROM cluster_versions v
    LEFT JOIN cluster_members m ON (m.cluster, address, port, generation) = (v.cluster, @Address, @Port, @Generation)
    WHERE v.cluster = @DeploymentId$$),
('GatewaysQueryKey', $$
    SELECT address, proxyport, generation FROM cluster_members WHERE cluster = @DeploymentId AND status = @Status AND proxyport > 0$$),
('DeleteMembershipTableEntriesKey', $$
    WITH members AS (DELETE FROM cluster_members WHERE cluster = @DeploymentId)
    DELETE FROM cluster_versions WHERE cluster = @DeploymentId$$),
-- Status 6 is dead.
('CleanupDefunctSiloEntriesKey', $$
    DELETE FROM cluster_members WHERE cluster = @DeploymentId AND status = 6 AND iamalivetime < @IAmAliveTime$$)
ON CONFLICT (QueryKey) DO UPDATE SET QueryText = excluded.QueryText;
