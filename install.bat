@echo off
rem install.bat [FOLDER] copies the driver and registers it. Run it as administrator.
setlocal DisableDelayedExpansion
set "installer=%~dp0bin\install_driver.exe"
if not exist "%installer%" goto missing
"%installer%" install %*
exit /b %errorlevel%

:missing
echo bin\install_driver.exe is missing. Unpack the whole ZIP first. 1>&2
exit /b 1
