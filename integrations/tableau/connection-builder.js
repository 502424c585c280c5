// Tableau evaluates this file, and calls the function with the dialog's fields. It gives the parts of the connection string.
(function dsbuilder(attr) {
  var isTree = attr["v-model"] === "tree";
  var database = attr[connectionHelper.attributeDatabase] || "";
  // The driver would ignore such a name, and Tableau would then list devices that it cannot query.
  if (isTree && database.indexOf("root.") !== 0) {
    return connectionHelper.ThrowTableauException("In the tree model, the database is a path such as root.plant.");
  }

  var keys = {
    server: attr[connectionHelper.attributeServer],
    port: attr[connectionHelper.attributePort],
    uid: attr[connectionHelper.attributeUsername],
    pwd: attr[connectionHelper.attributePassword],
    database: database,
    isTableModel: isTree ? "0" : "1",
    ssl: attr[connectionHelper.attributeSSLMode] === "require" ? "1" : "0",
    timezone: attr["v-timezone"],
    timestamps: "datetime",
    widetext: "1",
    // Tableau names its fields after the labels of SELECT *.
    labels: "name",
  };

  var parts = [connectionHelper.FormatKeyValuePair(driverLocator.keywordDriver, driverLocator.LocateDriver(attr))];
  for (var key in keys) parts.push(connectionHelper.FormatKeyValuePair(key, keys[key] || ""));
  return parts;
});
