# The native host. scripts/lib/native.ts prepares the inputs and runs this; see docs/native-host.md.
cmake_minimum_required(VERSION 3.20)
project(apache_iotdb_odbc C ASM)

set(WASMTIME_INCLUDE "" CACHE PATH "wasmtime's C headers")
set(GENERATED "" CACHE PATH "The sources generated from idl/")
if(NOT WASMTIME_INCLUDE OR NOT GENERATED)
  message(FATAL_ERROR "Build with `npm run build` or `npm run build:windows`, which fetch wasmtime and generate the entry points")
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(HOST ${PROJECT_SOURCE_DIR}/host/native)
add_compile_options(-O2 -Wall -Wextra -Werror -ffile-prefix-map=${PROJECT_SOURCE_DIR}=.)

if(WIN32)
  set(PLATFORM ${HOST}/windows)
  add_compile_definitions(_WIN32_WINNT=0x0A00 _POSIX_THREAD_SAFE_FUNCTIONS)
  add_link_options(-static -Wl,--dynamicbase,--nxcompat,--high-entropy-va,--no-insert-timestamp)
  link_libraries(ws2_32 advapi32)
  set(EXPORT_LIST ${GENERATED}/exports.def)
else()
  set(PLATFORM ${HOST}/posix)
  add_compile_definitions(_GNU_SOURCE _FORTIFY_SOURCE=2)
  add_compile_options(-fno-plt -fvisibility=hidden)
  add_link_options(-Wl,-z,relro,-z,now)
  link_libraries(pthread ${CMAKE_DL_LIBS})
  set(EXPORT_LIST ${GENERATED}/exports.map)
endif()

include_directories(${HOST} ${PLATFORM} ${GENERATED})
include_directories(SYSTEM ${WASMTIME_INCLUDE})

file(GLOB HOST_SOURCES CONFIGURE_DEPENDS ${HOST}/*.c ${PLATFORM}/*.c)
list(REMOVE_ITEM HOST_SOURCES ${HOST}/precompile.c)
add_library(host STATIC ${HOST_SOURCES} ${GENERATED}/boundary.c)

add_executable(precompile ${HOST}/precompile.c)
target_link_libraries(precompile host)

# The build folder holds core.wasm, and core.cwasm as made by `precompile`.
set_source_files_properties(${HOST}/embedded_core.S PROPERTIES OBJECT_DEPENDS
                            "${PROJECT_BINARY_DIR}/core.wasm;${PROJECT_BINARY_DIR}/core.cwasm")
add_library(apache_iotdb_odbc MODULE ${GENERATED}/entry_points.c ${HOST}/embedded_core.S)
target_link_libraries(apache_iotdb_odbc host)
set_target_properties(apache_iotdb_odbc PROPERTIES LINK_DEPENDS ${EXPORT_LIST})
if(WIN32)
  set_target_properties(apache_iotdb_odbc PROPERTIES PREFIX "")
  target_sources(apache_iotdb_odbc PRIVATE ${EXPORT_LIST})
else()
  set_source_files_properties(${GENERATED}/entry_points.c PROPERTIES COMPILE_OPTIONS -fvisibility=default)
  target_link_options(apache_iotdb_odbc PRIVATE -Wl,--version-script=${EXPORT_LIST},-z,nodelete,-z,defs)
endif()
