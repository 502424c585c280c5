// A Power BI connector for Apache IoTDB, over its ODBC driver. docs/guides/power-bi.md says how to install it.
section ApacheIoTDB;

[DataSource.Kind = "ApacheIoTDB", Publish = "ApacheIoTDB.Publish"]
shared ApacheIoTDB.Contents = Value.ReplaceType(Connect, ConnectType);

// The required arguments identify the data source, and they are all that a gateway's connection test is given.
ConnectType = type function (
    server as (
        type text meta [
            Documentation.FieldCaption = "Server",
            Documentation.FieldDescription = "A host or host:port. Several, parted by commas, are tried in turn.",
            Documentation.SampleValues = {"127.0.0.1:6667"}
        ]
    ),
    model as (
        type text meta [
            Documentation.FieldCaption = "Data model",
            Documentation.FieldDescription = "Tables in databases, or devices under paths such as root.plant.",
            Documentation.AllowedValues = {"Table", "Tree"}
        ]
    ),
    encryption as (
        type text meta [
            Documentation.FieldCaption = "Encryption",
            Documentation.FieldDescription = "With TLS, Windows must trust the server's certificate.",
            Documentation.AllowedValues = {"None", "TLS"}
        ]
    ),
    optional timezone as (
        type text meta [
            Documentation.FieldCaption = "Time zone",
            Documentation.FieldDescription = "The zone that times are shown in. The default is this machine's.",
            Documentation.SampleValues = {"Asia/Shanghai"}
        ]
    )
) as table meta [Documentation.Name = "Apache IoTDB"];

FixedKeys = [Driver = "Apache IoTDB ODBC Driver", timestamps = "datetime", widetext = "1"];

Encryptions = [None = [ssl = "0"], TLS = [ssl = "1"]];

Models = [Table = [isTableModel = "1"], Tree = [isTableModel = "0"]];

// Power Query folds DirectQuery's visuals only for a source that claims full SQL-92, which the driver cannot tell every program.
// The predicates, functions, conversions and joins that fold still come from SQLGetInfo, which knows the model and the release.
Conformance = [SQL_SQL_CONFORMANCE = 8];

// Literals stay off, so that every value is sent as a parameter.
Capabilities = [
    Sql92Conformance = 8,
    SupportsDerivedTable = true,
    LimitClauseKind = LimitClauseKind.LimitOffset,
    FractionalSecondsScale = 3
];

Choose = (choices as record, choice as text) as record =>
    if Record.HasFields(choices, choice) then
        Record.Field(choices, choice)
    else
        error Error.Record("Expression.Error", "The choices are " & Text.Combine(Record.FieldNames(choices), " and "), choice);

// Connection strings are given as records, so that Power Query quotes each value.
Connect = (server as text, model as text, encryption as text, optional timezone as text) as table =>
    let
        Zone = if timezone = null then [] else [timezone = timezone],
        Login = Extension.CurrentCredential()
    in
        Odbc.DataSource(
            FixedKeys & [server = server] & Choose(Models, model) & Choose(Encryptions, encryption) & Zone,
            [
                CredentialConnectionString = [UID = Login[Username], PWD = Login[Password]],
                SqlCapabilities = Capabilities,
                SQLGetInfo = Conformance,
                HierarchicalNavigation = true,
                CreateNavigationProperties = false,
                ClientConnectionPooling = true,
                CancelQueryExplicitly = true,
                SoftNumbers = true,
                TolerateConcatOverflow = true,
                OnError = Explain
            ]
        );

// A credential error makes Power BI ask for the password again.
Explain = (failure as record) =>
    let
        State = try failure[Detail][OdbcErrors]{0}[SQLState] otherwise null
    in
        if State = "28000" then
            error Extension.CredentialError(Credential.AccessDenied, failure[Message])
        else if State = "IM002" then
            error Error.Record("DataSource.MissingClientLibrary", "Install the " & FixedKeys[Driver] & " on this machine.")
        else
            error failure;

ApacheIoTDB = [
    Label = "Apache IoTDB",
    Authentication = [UsernamePassword = []],
    TestConnection = (path as text) as list =>
        let
            Source = Json.Document(path)
        in
            {"ApacheIoTDB.Contents", Source[server], Source[model], Source[encryption]}
];

ApacheIoTDB.Publish = [
    Category = "Database",
    Beta = true,
    ButtonText = {"Apache IoTDB", "Read tables and devices from Apache IoTDB"},
    SupportsDirectQuery = true
];
