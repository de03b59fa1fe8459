@echo off
rem Runs Limpid from its distribution. JAVA_HOME picks the Java, and JAVA_OPTS passes it options.
setlocal
set "LIMPID=%~dp0.."
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" "@%LIMPID%\bin\java.options" "-Dlimpid.home=%LIMPID%" %JAVA_OPTS% -cp "%LIMPID%\lib\*;%LIMPID%\plugins\Limpid_.jar;%LIMPID%\plugins\jars\*" org.limpid.cli.Main %*
exit /b %ERRORLEVEL%
