<?php
// See ../support/client-suite.ts.
[, $command, $connectionString, $argument] = $argv;
$rows = array_map(fn($line) => explode("\t", $line), file("php://stdin", FILE_IGNORE_NEW_LINES));
$types = array_shift($rows);

function show(array $cells): void
{
    echo implode("\t", array_map(fn($cell) => $cell ?? '\N', $cells)), "\n";
}

function execute(PDOStatement $statement, array $types, array $row): void
{
    foreach ($row as $i => $cell) {
        [$value, $kind] = match (true) {
            $cell === '\N' => [null, PDO::PARAM_NULL],
            $types[$i] === "BLOB" => [hex2bin($cell), PDO::PARAM_LOB],
            // PDO_ODBC sends false as an empty text, so a BOOLEAN goes as an integer.
            in_array($types[$i], ["BOOLEAN", "INT32", "INT64", "TIMESTAMP"]) => [(int) $cell, PDO::PARAM_INT],
            default => [$cell, PDO::PARAM_STR],
        };
        $statement->bindValue($i + 1, $value, $kind);
    }
    $statement->execute();
}

if ($command === "tables") {
    // PDO has no catalog functions; PHP's other ODBC extension does.
    $connection = odbc_connect($connectionString, "root", "root");
    $tables = odbc_tables($connection, $argument);
    while ($table = odbc_fetch_array($tables)) show([$table["TABLE_QUALIFIER"], $table["TABLE_NAME"], $table["TABLE_TYPE"]]);
    exit;
}

$connection = new PDO("odbc:$connectionString");
$statement = $connection->prepare($argument);
if ($command === "write") {
    $connection->beginTransaction();
    foreach ($rows as $row) execute($statement, $types, $row);
    $connection->commit();
} else {
    execute($statement, $types, $rows[0] ?? []);
    while ($row = $statement->fetch(PDO::FETCH_NUM)) show($row);
}
