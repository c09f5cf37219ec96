@echo off
rem Starts fevq. FEVQ_JAVA_OPTS goes to the JVM; JAVA_HOME picks it.
setlocal
set "FEVQ_JAVA=java"
if defined JAVA_HOME set "FEVQ_JAVA=%JAVA_HOME%\bin\java"
"%FEVQ_JAVA%" "@%~dp0..\lib\jvm.options" %FEVQ_JAVA_OPTS% -jar "%~dp0..\lib\fevq-cli.jar" %*
exit /b %ERRORLEVEL%
