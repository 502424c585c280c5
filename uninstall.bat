@echo off
rem Unregisters the driver, and leaves its files and the data sources. Run it as administrator.
setlocal DisableDelayedExpansion
set "program=install_driver.exe"
rem A 32-bit prompt on a 64-bit Windows has the second variable.
if /i "%PROCESSOR_ARCHITECTURE%"=="x86" if not defined PROCESSOR_ARCHITEW6432 set "program=x86\install_driver.exe"
set "installer=%~dp0bin\%program%"
if not exist "%installer%" set "installer=%~dp0%program%"
if not exist "%installer%" goto missing
"%installer%" uninstall %*
exit /b %errorlevel%

:missing
echo bin\%program% is missing. Unpack the whole ZIP first. 1>&2
exit /b 1
