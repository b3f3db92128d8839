@echo off
rem Runs a Dynamic Tomography command, and builds the program first if it is missing or older than its source.
setlocal EnableExtensions DisableDelayedExpansion
set "root=%~dp0"
set "built=%root%target\launcher"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"

pushd "%root%"
call :refresh
set "status=%errorlevel%"
popd
if not "%status%"=="0" exit /b 1

set options="@%root%config\java.options" -cp "%built%\fiji\plugins\*;%built%\fiji\jars\*;%built%\host\*"
set given=. %JAVA_TOOL_OPTIONS% %JDK_JAVA_OPTIONS%
set "given=%given:"=%"
if "%given:-XX:+Use=%"=="%given%" set options=-XX:+UseSerialGC %options%
if "%given:MaxRAM=%"=="%given%" set options=-XX:MaxRAMPercentage=75 %options%

rem The words are passed on as one line, because cmd splits numbered arguments at equals signs and commas.
if "%~1"=="imagej" goto imagej
"%java%" %options% -Djava.awt.headless=true dyntomo.shell.Shell %*
exit /b %errorlevel%

:imagej
set words=%*
set words=%words:"imagej"=imagej%
"%java%" %options% ij.ImageJ -ijpath "%built%\fiji" -port0 %words:*imagej=%
exit /b %errorlevel%

rem A build keeps a copy of its sources, and xcopy lists the files that are newer than that copy.
:refresh
if not exist target\launcher\sources goto build
for /f "delims=" %%f in ('xcopy src\main target\launcher\sources\main /d /l /s /i /y') do if exist "%%f" goto build
for %%s in (pom.xml plugins.config) do (
  for /f "delims=" %%f in ('xcopy .\%%s target\launcher\sources /d /l /y') do if exist "%%f" goto build
)
exit /b 0

:build
setlocal
set "JAVA_TOOL_OPTIONS="
echo Building Dynamic Tomography...>&2
if exist target\launcher rmdir /s /q target\launcher
if exist target\launcher (
  echo The last build is in use. Close the ImageJ or the job that runs from it.>&2
  exit /b 1
)
mkdir target\launcher\started
xcopy src\main target\launcher\started\main /s /i /q /y >nul
for %%s in (pom.xml plugins.config) do xcopy %%s target\launcher\started /q /y >nul
call mvn -B -q -Dlauncher package >target\launcher\build.log 2>&1 <nul
if not "%errorlevel%"=="0" (
  echo The build failed. It needs Maven, and a JDK 17 or later.>&2
  type target\launcher\build.log >&2
  exit /b 1
)
ren target\launcher\started sources
exit /b 0
