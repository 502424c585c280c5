# See ../support/client-suite.ts.
use v5.36;
use open qw(:std :utf8);
use DBI qw(:sql_types);

my ($command, $connection_string, $argument) = @ARGV;
my ($types, @rows) = map { chomp; [split /\t/, $_, -1] } <STDIN>;

sub show (@cells) { say join "\t", map { $_ // '\N' } @cells }

sub parameters ($row) {
    return map { $row->[$_] eq '\N' ? undef : $types->[$_] eq 'BLOB' ? pack('H*', $row->[$_]) : $row->[$_] } keys @$row;
}

my %options = (RaiseError => 1, LongReadLen => 100_000, odbc_utf8_on => 1);
my $connection = DBI->connect("dbi:ODBC:$connection_string", undef, undef, \%options);
if ($command eq 'tables') {
    show(@$_[0, 2, 3]) for $connection->table_info($argument, undef, '%', 'TABLE')->fetchall_arrayref->@*;
} elsif ($command eq 'write') {
    my $statement = $connection->prepare($argument);
    $statement->execute(parameters($_)) for @rows;
} elsif ($command eq 'execute_array') {
    # Arrays are bound as text, so a BLOB stays hexadecimal.
    my @columns = map { my $i = $_; [map { $_->[$i] eq '\N' ? undef : $_->[$i] } @rows] } keys @$types;
    $connection->{odbc_array_operations} = 1;
    $connection->prepare($argument)->execute_array({}, @columns);
} else {
    my $statement = $connection->prepare($argument);
    $statement->execute(map { parameters($_) } @rows);
    my @is_blob = map { $_ == SQL_LONGVARBINARY } $statement->{TYPE}->@*;
    while (my @row = $statement->fetchrow_array) {
        show(map { $is_blob[$_] && defined $row[$_] ? unpack('H*', $row[$_]) : $row[$_] } keys @row);
    }
}
$connection->disconnect;
