@echo off
rem registry.bat [FOLDER] registers a driver that is already in place. Run it as administrator.
setlocal DisableDelayedExpansion
set "installer=%~dp0bin\install_driver.exe"
if not exist "%installer%" set "installer=%~dp0install_driver.exe"
if not exist "%installer%" goto missing
"%installer%" register %*
exit /b %errorlevel%

:missing
echo bin\install_driver.exe is missing. Unpack the whole ZIP first. 1>&2
exit /b 1
