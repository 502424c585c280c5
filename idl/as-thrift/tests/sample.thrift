// Every supported type, and field ids on both sides of the compact protocol's short form.

struct Node {
  1: required i32 id
  2: optional list<Node> children
}

struct Sample {
  1: optional bool flag
  2: optional byte tiny
  3: optional i16 small
  4: optional i32 medium
  5: optional i64 large
  6: optional double real
  7: optional string text
  8: optional binary bytes
  9: optional list<bool> flags
  10: optional set<i64> ids
  25: optional map<string, list<i32>> groups
  41: optional Node tree
  300: optional bool last
}

service Mirror {
  Sample echo(1: Sample sample)
}
