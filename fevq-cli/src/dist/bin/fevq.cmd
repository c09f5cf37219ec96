@echo off
rem Starts fevq. FEVQ_JAVA_OPTS goes to the JVM; JAVA_HOME picks it.
setlocal
set "FEVQ_JAVA=java"
if defined JAVA_HOME set "FEVQ_JAVA=%JAVA_HOME%\bin\java"
set "FEVQ_VECTOR=io.fevq.codec.kernel.Vector*::*"
set "FEVQ_JIT=-XX:CompileCommand=quiet -XX:CompileCommand=CompileThresholdScaling,%FEVQ_VECTOR%,0.05"
set "FEVQ_JIT=%FEVQ_JIT% -XX:CompileCommand=dontinline,%FEVQ_VECTOR% -XX:CompileCommand=BackgroundCompilation,%FEVQ_VECTOR%,false"
"%FEVQ_JAVA%" -Xlog:disable -XX:-UsePerfData -XX:+DisplayVMOutputToStderr %FEVQ_JIT% %FEVQ_JAVA_OPTS% -jar "%~dp0..\lib\fevq-cli.jar" %*
exit /b %ERRORLEVEL%
