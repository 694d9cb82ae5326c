; The Windows installer and its uninstaller. build.py defines VERSION, STAGE, INSTALLER and QUICK.
; Neither ever ends a process, or changes a data folder.

Target amd64-unicode
!if ${QUICK} = 1
  SetCompress off
!else
  SetCompressor /SOLID lzma
  SetCompressorDictSize 32
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WordFunc.nsh

!define NAME "BCI Workstation"
!define KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\bci-workstation"
; The log-in entry holds this path, so it must be the same in every version.
!define PROGRAM "$INSTDIR\bciw-program"
!define NEW "$INSTDIR\bciw-new"
!define OLD "$INSTDIR\bciw-old"
; This file says that the folder is ours.
!define MARK "$INSTDIR\bciw-installation.txt"
!define STEP '-m workstation.system.installation'
!define REFUSAL "$TEMP\bci-workstation-setup.txt"
!define STATUS_IN_USE 3
!define STATUS_FAILED 4
!define STATUS_TOO_OLD 5
!define STATUS_FOLDER 6
!define STATUS_LOG_IN 7

; The folder and the version of the installation that Windows lists. They are empty if it is gone.
Var Listed
Var ListedVersion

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
!define MUI_PAGE_HEADER_TEXT "${NAME} ${VERSION}"
!define MUI_PAGE_HEADER_SUBTEXT "$(NotCertified)"
!define MUI_LICENSEPAGE_TEXT_TOP "$(Licences)"
!define MUI_LICENSEPAGE_TEXT_BOTTOM "$(Where)"
!define MUI_LICENSEPAGE_BUTTON "$(^InstallBtn)"
!insertmacro MUI_PAGE_LICENSE "${STAGE}/licences.txt"
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$(Installed)"
!define MUI_FINISHPAGE_TEXT "$(StartAgain)"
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
!macro Tell status text
  FileOpen $0 "${REFUSAL}" w
  FileWriteUTF16LE /BOM $0 "${text}"
  FileClose $0
  MessageBox MB_OK|MB_ICONSTOP "${text}" /SD IDOK
  SetErrorLevel ${status}
!macroend

!macro Refuse status text
  !insertmacro Tell ${status} "${text}"
  Quit
!macroend

; Takes back what was unpacked. Half a version, on a disk that it has filled, would keep the old one from saving.
!macro TakeBack
  SetOutPath "$TEMP"
  RMDir /r "${NEW}"
  ${IfNot} ${FileExists} "${PROGRAM}"
  ${AndIfNot} ${FileExists} "${NEW}"
  ${AndIfNot} ${FileExists} "${OLD}"
  ${AndIfNot} ${FileExists} "$INSTDIR\uninstall.exe"
    Delete "${MARK}"
    RMDir "$INSTDIR"
  ${EndIf}
!macroend

!macro GiveUp status text
  !insertmacro TakeBack
  !insertmacro Refuse ${status} "${text}"
!macroend

; Windows lets nobody write to a program that runs. This finds the guardian too, which has no window.
!macro StopIfRunning stop folder
  ${For} $1 0 1
    StrCpy $2 "w" $1
    ${If} ${FileExists} "${folder}\bciw-program\python$2.exe"
      ClearErrors
      FileOpen $0 "${folder}\bciw-program\python$2.exe" a
      ${If} ${Errors}
        !insertmacro ${stop} ${STATUS_IN_USE} "$(Running)"
      ${EndIf}
      FileClose $0
    ${EndIf}
  ${Next}
!macroend

; Somebody may have given --data-dir a place inside a folder that is deleted whole.
!macro RefuseIfHoldsData un folder
  ${If} ${FileExists} "${folder}\*.*"
    ${Locate} "${folder}" "/L=F /M=workstation.sqlite" ${un}RefuseForData
  ${EndIf}
!macroend

!macro RefuseForData un
  Function ${un}RefuseForData
    !insertmacro Refuse ${STATUS_FOLDER} "$(HoldsData)"
  FunctionEnd
!macroend
!insertmacro RefuseForData ""
!insertmacro RefuseForData "un."

; The checks that come before any change, in the installer and in the uninstaller.
!macro Begin un
  Delete "${REFUSAL}"
  ; A second installer would delete what the first is unpacking.
  System::Call 'kernel32::CreateMutex(p 0, i 0, t "bci-workstation-setup") p .r0 ?e'
  Pop $0
  ${If} $0 = 183 ; ERROR_ALREADY_EXISTS
    !insertmacro Refuse ${STATUS_IN_USE} "$(Twice)"
  ${EndIf}

  ; A user has one installation, since two would share their shortcuts and their data.
  ReadRegStr $0 HKCU "${KEY}" InstallLocation
  ${If} $0 != ""
  ${AndIf} ${FileExists} "$0\bciw-program\*.*"
    StrCpy $Listed $0
    ReadRegStr $ListedVersion HKCU "${KEY}" DisplayVersion
    !insertmacro StopIfRunning Refuse "$Listed"
    ${If} $Listed != $INSTDIR
      !insertmacro Refuse ${STATUS_FOLDER} "$(Elsewhere)"
    ${EndIf}
  ${ElseIfNot} ${FileExists} "${MARK}"
    ${DirState} "$INSTDIR" $0
    ${If} $0 = 1 ; It exists, and is not empty.
      !insertmacro Refuse ${STATUS_FOLDER} "$(NotOurs)"
    ${EndIf}
  ${EndIf}

  !insertmacro StopIfRunning Refuse "$INSTDIR"
  !insertmacro RefuseIfHoldsData "${un}" "${PROGRAM}"
  !insertmacro RefuseIfHoldsData "${un}" "${OLD}"
  !insertmacro RefuseIfHoldsData "${un}" "${NEW}"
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
; It may have been started since the first check.
!macro SetAside
  !insertmacro StopIfRunning GiveUp "$INSTDIR"
  ${If} ${FileExists} "${PROGRAM}\*.*"
    RMDir /r "${OLD}"
    !insertmacro Move "${PROGRAM}" "${OLD}"
    ${If} ${Errors}
      !insertmacro GiveUp ${STATUS_IN_USE} "$(Held)"
    ${EndIf}
  ${EndIf}
!macroend

Function .onInit
  !insertmacro Begin ""
  ${VersionCompare} "$ListedVersion" "${VERSION}" $0
  ${If} $0 = 1 ; The first is newer.
    !insertmacro Refuse ${STATUS_TOO_OLD} "$(NewerProgram)"
  ${EndIf}
FunctionEnd

Function .onInstFailed
  !insertmacro TakeBack
FunctionEnd

Section
  CreateDirectory "$INSTDIR"
  ClearErrors
  FileOpen $0 "${MARK}" w
  ${If} ${Errors}
    !insertmacro Refuse ${STATUS_FOLDER} "$(NotWritable)"
  ${EndIf}
  FileWrite $0 "The installer of ${NAME} owns this folder. Keep nothing of your own in it.$\r$\n"
  FileClose $0

  RMDir /r "${NEW}"
  SetOutPath "${NEW}"
  File /r "${STAGE}/program/*"
  SetOutPath "$INSTDIR"

  ; The old version stays unless the new one loads here. This also compiles what the first start needs.
  nsExec::ExecToLog '"${NEW}\python.exe" -c "import screens.application, workstation.cli.simulate"'
  Pop $0
  ${If} $0 == 0
    ; The data outlasts a removal, so the listed version does not tell whether this one can open it.
    nsExec::ExecToLog '"${NEW}\python.exe" ${STEP} check'
    Pop $0
  ${EndIf}
  ${If} $0 == ${STATUS_TOO_OLD}
    !insertmacro GiveUp ${STATUS_TOO_OLD} "$(NewerData)"
  ${ElseIf} $0 != 0
    !insertmacro GiveUp ${STATUS_FAILED} "$(DoesNotLoad)"
  ${EndIf}

  !insertmacro SetAside
  !insertmacro Move "${NEW}" "${PROGRAM}"
  ${If} ${Errors}
    !insertmacro Move "${OLD}" "${PROGRAM}"
    !insertmacro GiveUp ${STATUS_IN_USE} "$(Held)"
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

  nsExec::ExecToLog '"${PROGRAM}\python.exe" ${STEP} installed'
  Pop $0
  ${If} $0 != 0
    !insertmacro Tell ${STATUS_LOG_IN} "$(NotRenewed)"
  ${EndIf}
SectionEnd

Function un.onInit
  !insertmacro Begin "un."
FunctionEnd

Section Uninstall
  !insertmacro SetAside
  ; Only now is it certain that the program goes, and with it the start at log-in.
  nsExec::ExecToLog '"${OLD}\python.exe" ${STEP} removed "$INSTDIR"'
  Pop $0
  RMDir /r "${OLD}"
  Delete "$DESKTOP\${NAME}.lnk"
  Delete "$SMPROGRAMS\${NAME}.lnk"
  Delete "$SMPROGRAMS\${NAME} daily.lnk"
  Delete "$SMPROGRAMS\${NAME} demo.lnk"
  Delete "$INSTDIR\licences.txt"
  Delete "$INSTDIR\bciw.cmd"
  Delete "$INSTDIR\uninstall.exe"
  !insertmacro TakeBack
  DeleteRegKey HKCU "${KEY}"
SectionEnd
