# install_driver.exe, and the driver's version resource.
add_library(driver_version OBJECT driver.rc)

add_executable(install_driver main.c files.c permissions.c registration.c report.c installer.rc)
set_source_files_properties(installer.rc PROPERTIES OBJECT_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/installer.manifest)
target_include_directories(install_driver PRIVATE .)
target_link_libraries(install_driver odbccp32)
target_link_options(install_driver PRIVATE -municode -s)
set_target_properties(install_driver PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
