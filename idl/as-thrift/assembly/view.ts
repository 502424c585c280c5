/** Bytes that something else owns. A view neither copies them nor keeps them alive. */
export class View {
  constructor(
    public start: usize = 0,
    public size: i32 = 0,
  ) {}
}
