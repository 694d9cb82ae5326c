; The Windows installer and its uninstaller. build.py defines VERSION, STAGE, INSTALLER and QUICK.
; Neither ever ends a process, or names the data folder.

Target amd64-unicode
!if ${QUICK} = 1
  SetCompress off
!else
  SetCompressor /SOLID lzma
  SetCompressorDictSize 32
!endif

!include LogicLib.nsh
!include MUI2.nsh

!define NAME "BCI Workstation"
!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\bci-workstation"
; The log-in entry holds this path, so it must be the same in every version.
!define PROGRAM "$INSTDIR\bciw-program"
!define NEW "$INSTDIR\bciw-new"
!define OLD "$INSTDIR\bciw-old"
!define REFUSAL "$TEMP\bci-workstation-setup.txt"
!define STATUS_IN_USE 3
!define STATUS_FAILED 4

Name "${NAME}"
OutFile "${INSTALLER}"
BrandingText "${NAME} ${VERSION}"
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off
InstallDir "$LOCALAPPDATA\Programs\${NAME}"
InstallDirRegKey HKCU "${KEY}" InstallLocation

!define MUI_ICON "${STAGE}/program/icon.ico"
!define MUI_UNICON "${STAGE}/program/icon.ico"
!define MUI_LICENSEPAGE_TEXT_BOTTOM "$(Where)"
!define MUI_LICENSEPAGE_BUTTON "$(^InstallBtn)"
!insertmacro MUI_PAGE_LICENSE "${STAGE}/licences.txt"
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "$(Installed)"
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_FINISHPAGE_RUN "${PROGRAM}\pythonw.exe"
!define MUI_FINISHPAGE_RUN_PARAMETERS "-m screens"
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Removing)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE German
!insertmacro MUI_LANGUAGE Turkish
!include wording.nsh

; Says why, also in a file, since a silent run shows nothing.
!macro Refuse status text
  FileOpen $0 "${REFUSAL}" w
  FileWriteUTF16LE /BOM $0 "${text}"
  FileClose $0
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel ${status}
  Quit
!macroend

; Windows lets nobody write to a program that runs. This finds the guardian too, which has no window.
!macro RefuseIfRunning file
  ${If} ${FileExists} "${PROGRAM}\${file}"
    ClearErrors
    FileOpen $0 "${PROGRAM}\${file}" a
    ${If} ${Errors}
      RMDir /r "${NEW}"
      !insertmacro Refuse ${STATUS_IN_USE} "$(Running)"
    ${EndIf}
    FileClose $0
  ${EndIf}
!macroend

!macro RefuseIfInUse
  !insertmacro RefuseIfRunning pythonw.exe
  !insertmacro RefuseIfRunning python.exe
!macroend

; A second installer would delete what the first is unpacking.
!macro Begin
  Delete "${REFUSAL}"
  System::Call 'kernel32::CreateMutex(p 0, i 0, t "bci-workstation-setup") p .r0 ?e'
  Pop $0
  ${If} $0 = 183 ; ERROR_ALREADY_EXISTS
    !insertmacro Refuse ${STATUS_IN_USE} "$(Twice)"
  ${EndIf}
  !insertmacro RefuseIfInUse
!macroend

; Sets the error flag if it fails. A virus scanner may hold new files for some seconds.
!macro Move from to
  ${For} $1 1 20
    ClearErrors
    Rename "${from}" "${to}"
    ${IfNot} ${Errors}
      ${Break}
    ${EndIf}
    Sleep 500
    SetErrors
  ${Next}
!macroend

; Takes the installed program away in one step, so that half of one is never left.
!macro SetAside
  !insertmacro RefuseIfInUse
  ${If} ${FileExists} "${PROGRAM}\*.*"
    RMDir /r "${OLD}"
    !insertmacro Move "${PROGRAM}" "${OLD}"
    ${If} ${Errors}
      RMDir /r "${NEW}"
      !insertmacro Refuse ${STATUS_IN_USE} "$(Held)"
    ${EndIf}
  ${EndIf}
!macroend

Function .onInit
  !insertmacro Begin
FunctionEnd

; Half a version, left on a disk that it has filled, would keep the old one from saving.
Function .onInstFailed
  SetOutPath "$TEMP"
  RMDir /r "${NEW}"
FunctionEnd

Section
  RMDir /r "${NEW}"
  SetOutPath "${NEW}"
  File /r "${STAGE}/program/*"
  SetOutPath "$INSTDIR"

  ; The old version stays unless the new one loads here. This also compiles what the first start needs.
  nsExec::ExecToLog '"${NEW}\python.exe" -c "import screens.application, workstation.cli.simulate"'
  Pop $0
  ${If} $0 != 0
    RMDir /r "${NEW}"
    !insertmacro Refuse ${STATUS_FAILED} "$(DoesNotLoad)"
  ${EndIf}

  !insertmacro SetAside
  !insertmacro Move "${NEW}" "${PROGRAM}"
  ${If} ${Errors}
    !insertmacro Move "${OLD}" "${PROGRAM}"
    RMDir /r "${NEW}"
    !insertmacro Refuse ${STATUS_IN_USE} "$(Held)"
  ${EndIf}
  RMDir /r "${OLD}"

  File "${STAGE}/licences.txt"
  File bciw.cmd
  WriteUninstaller "$INSTDIR\uninstall.exe"
  WriteRegStr HKCU "${KEY}" DisplayName "${NAME}"
  WriteRegStr HKCU "${KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${KEY}" DisplayIcon "${PROGRAM}\icon.ico"
  WriteRegStr HKCU "${KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${KEY}" NoModify 1
  WriteRegDWORD HKCU "${KEY}" NoRepair 1

  ; The shortcuts start here, so that a file dialog does not offer the program's own folder.
  SetOutPath "$PROFILE"
  CreateShortcut "$DESKTOP\${NAME}.lnk" "${PROGRAM}\pythonw.exe" "-m screens" "${PROGRAM}\icon.ico"
  CreateShortcut "$SMPROGRAMS\${NAME}.lnk" "${PROGRAM}\pythonw.exe" "-m screens" "${PROGRAM}\icon.ico"
  CreateShortcut "$SMPROGRAMS\${NAME} daily.lnk" "${PROGRAM}\pythonw.exe" "-m screens --daily" "${PROGRAM}\icon.ico"
  CreateShortcut "$SMPROGRAMS\${NAME} demo.lnk" "${PROGRAM}\pythonw.exe" "-m screens --demo" "${PROGRAM}\icon.ico"
SectionEnd

Function un.onInit
  !insertmacro Begin
FunctionEnd

; The log-in entry stays: removing and installing again must not turn it off unnoticed.
Section Uninstall
  !insertmacro SetAside
  RMDir /r "${OLD}"
  RMDir /r "${NEW}"
  Delete "$DESKTOP\${NAME}.lnk"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  Delete "$SMPROGRAMS\${NAME} daily.lnk"
  Delete "$SMPROGRAMS\${NAME} demo.lnk"
  Delete "$INSTDIR\licences.txt"
  Delete "$INSTDIR\bciw.cmd"
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  DeleteRegKey HKCU "${KEY}"
SectionEnd
