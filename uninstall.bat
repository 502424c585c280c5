@echo off
rem Unregisters the driver, and leaves its files and the data sources. Run it as administrator.
setlocal DisableDelayedExpansion
set "installer=%~dp0bin\install_driver.exe"
if not exist "%installer%" set "installer=%~dp0install_driver.exe"
if not exist "%installer%" goto missing
"%installer%" uninstall %*
exit /b %errorlevel%

:missing
echo bin\install_driver.exe is missing. Unpack the whole ZIP first. 1>&2
exit /b 1
