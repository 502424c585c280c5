' ado.vbs CONNECTION_STRING STEP SQL [STEP SQL]...: prints a line for each step, with ADO's error number in hexadecimal.
Option Explicit
Const adExecuteNoRecords = 128, adSchemaTables = 20, adInteger = 3, adParamInput = 1
Dim connection, records, at

Sub RunStep(name, sql)
  Dim command, affected
  Select Case name
    Case "execute"
      connection.Execute sql, affected, adExecuteNoRecords
    Case "open"
      ' Wine takes these only by value.
      records.Open (sql), (connection)
    Case "tables"
      connection.OpenSchema adSchemaTables
    Case "parameter"
      Set command = CreateObject("ADODB.Command")
      Set command.ActiveConnection = connection
      command.CommandText = sql
      command.Parameters.Append command.CreateParameter("value", adInteger, adParamInput, 4, 7)
      command.Execute
  End Select
End Sub

Sub Report(name, sql)
  Dim line, i
  Set records = CreateObject("ADODB.Recordset")
  On Error Resume Next
  RunStep name, sql
  line = name & " " & Hex(Err.Number)
  On Error GoTo 0
  For i = 0 To records.Fields.Count - 1
    line = line & " " & records.Fields.Item(i).Name & ":" & records.Fields.Item(i).Type
  Next
  WScript.Echo line
End Sub

Set connection = CreateObject("ADODB.Connection")
connection.Open WScript.Arguments(0)
For at = 1 To WScript.Arguments.Count - 1 Step 2
  Report WScript.Arguments(at), WScript.Arguments(at + 1)
Next
connection.Close
