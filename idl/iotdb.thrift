// The part of IoTDB's client interface that the driver uses. Field ids and wire types are the server's; names are free.

struct TSStatus {
  1: required i32 code
  2: optional string message
  3: optional list<TSStatus> subStatus
}

struct TSOpenSessionReq {
  // 2 stands for the protocol's third version.
  1: required i32 clientProtocol
  2: required string zoneId
  3: required string username
  4: optional string password
  5: optional map<string, string> configuration
}

struct TSOpenSessionResp {
  1: required TSStatus status
  2: required i32 serverProtocolVersion
  3: optional i64 sessionId
  4: optional map<string, string> configuration
}

struct TSCloseSessionReq {
  1: required i64 sessionId
}

struct TSExecuteStatementReq {
  1: required i64 sessionId
  // A string to the server. The wire type is the same, and UTF-8 that we already hold needs no copy.
  2: required binary statement
  3: required i64 statementId
  4: optional i32 fetchSize
  5: optional i64 timeout
}

struct TSExecuteStatementResp {
  1: required TSStatus status
  2: optional i64 queryId
  3: optional list<string> columns
  4: optional string operationType
  5: optional bool ignoreTimeStamp
  6: optional list<string> dataTypeList
  9: optional map<string, i32> columnNameIndexMap
  13: optional list<binary> queryResult
  14: optional bool moreData
  15: optional string database
  16: optional bool tableModel
  17: optional list<i32> columnIndexes
}

struct TSFetchResultsReq {
  1: required i64 sessionId
  2: required string statement
  3: required i32 fetchSize
  4: required i64 queryId
  5: required bool isAlign
  7: optional i64 statementId
}

struct TSFetchResultsResp {
  1: required TSStatus status
  2: required bool hasResultSet
  3: required bool isAlign
  6: optional list<binary> queryResult
  7: optional bool moreData
}

struct TSCloseOperationReq {
  1: required i64 sessionId
  2: optional i64 queryId
  3: optional i64 statementId
}

struct ServerProperties {
  1: required string version
  3: required string timestampPrecision
  5: optional i32 thriftMaxFrameSize
  6: optional bool isReadOnly
  // Where 1.3.2 has those two.
  9: optional i32 oldMaxFrameSize
  10: optional bool oldIsReadOnly
}

struct TSInsertTabletReq {
  1: required i64 sessionId
  2: required string prefixPath
  3: required list<string> measurements
  4: required binary values
  5: required binary timestamps
  6: required list<i32> types
  7: required i32 size
  8: optional bool isAligned
  9: optional bool writeToTable
  10: optional list<byte> columnCategories
}

service IClientRPCService {
  TSOpenSessionResp openSession(1: TSOpenSessionReq req)
  TSStatus closeSession(1: TSCloseSessionReq req)
  i64 requestStatementId(1: i64 sessionId)
  TSExecuteStatementResp executeStatementV2(1: TSExecuteStatementReq req)
  TSFetchResultsResp fetchResultsV2(1: TSFetchResultsReq req)
  TSStatus closeOperation(1: TSCloseOperationReq req)
  ServerProperties getProperties()
  TSStatus insertTablet(1: TSInsertTabletReq req)
}
