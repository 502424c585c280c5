import { App, AppPointer } from "../../host/app";
import { Cell } from "../../iotdb/results/column";
import { packText } from "./short-text";

/** How a converter's usual values can be delivered without calling it. */
export const enum PlainForm {
  None,
  Swapped1 = 1,
  Swapped4 = 4,
  Swapped8 = 8,
  /** Under 32 bytes, with a terminator. */
  ShortText,
  /** Under 16 ASCII characters, as UTF-16 with a terminator. */
  ShortWideText,
}

/** The short path of SQLGetData, for a cell that is not NULL. It must be the call's only write. False if the cell is not plain. */
export function deliverPlainCell(form: PlainForm, cell: usize, value: AppPointer, capacity: i64, indicator: AppPointer): bool {
  if (form == PlainForm.None) return false;
  const out = App.soleValue();
  if (form <= PlainForm.Swapped8) {
    store<u64>(out, bswap<u64>(load<u64>(cell)) >> (<u64>(64 - form * 8)));
    App.writeSoleValue(value, form, indicator, form);
    return true;
  }
  const size = Cell.size(cell);
  const widens = form == PlainForm.ShortWideText;
  const length = widens ? size * 2 : size;
  const terminatedBytes = length + (widens ? 2 : 1);
  if (size >= (widens ? 16 : 32) || capacity < terminatedBytes || !inline.always(packText(cell, size, widens, out))) return false;
  App.writeSoleValue(value, terminatedBytes, indicator, length);
  return true;
}
