// The core and its precompiled form. The build copies both into the folder in which it runs the assembler.
#ifdef _WIN32
  .section .rdata, "dr"
#else
  .section .note.GNU-stack, "", @progbits
  .section .rodata
#endif

  .globl core_wasm, core_wasm_end, core_precompiled, core_precompiled_end
core_wasm:
  .incbin "core.wasm"
core_wasm_end:
  .balign 16
core_precompiled:
  .incbin "core.cwasm"
core_precompiled_end:
