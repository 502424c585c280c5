import { ByteBuffer } from "as-thrift/assembly";
import { Form } from "../../keys/form";
import { INBOX } from "../handles/inbox";
import { complaintForm, planDataSource } from "./plan";
import { openRequest } from "./request";
import { askServer } from "./trial";

const encodedAnswer = new ByteBuffer();

function question(): Form {
  return Form.decode(INBOX.start, INBOX.size);
}

function answerWith(form: Form): usize {
  encodedAnswer.clear();
  encodedAnswer.extend(4);
  form.encodeTo(encodedAnswer);
  store<i32>(encodedAnswer.start, encodedAnswer.size - 4);
  return encodedAnswer.start;
}

export function setup_open(): usize {
  return answerWith(openRequest(question()));
}

export function setup_check(): usize {
  const complaint = complaintForm(question().toConfig());
  return answerWith(complaint !== null ? complaint : new Form());
}

export function setup_plan(): usize {
  return answerWith(planDataSource(question()));
}

export function setup_test(): usize {
  return answerWith(askServer(question(), "SHOW VERSION", "version", "Apache IoTDB "));
}

export function setup_databases(): usize {
  return answerWith(askServer(question(), "SHOW DATABASES", "database"));
}
