; The installer's own sentences. It speaks Windows' language if that is one of these, and otherwise English.

!macro Say name english german turkish
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_GERMAN} "${german}"
  LangString ${name} ${LANG_TURKISH} "${turkish}"
!macroend

!insertmacro Say Where \
  "The program is installed for this user, in $INSTDIR. Patients' data stays as it is." \
  "Das Programm wird für dieses Benutzerkonto installiert, in $INSTDIR. Die Patientendaten bleiben unverändert." \
  "Program bu kullanıcı için şuraya kurulur: $INSTDIR. Hasta verileri olduğu gibi kalır."
!insertmacro Say Installed \
  "${NAME} is installed.$\r$\n$\r$\nIf a patient uses this computer, start daily use again now. Until then they cannot call for help." \
  "${NAME} ist installiert.$\r$\n$\r$\nWenn ein Patient diesen Computer nutzt, starten Sie jetzt wieder die tägliche Nutzung. Bis dahin kann er nicht um Hilfe rufen." \
  "${NAME} kuruldu.$\r$\n$\r$\nBu bilgisayarı bir hasta kullanıyorsa günlük kullanımı şimdi yeniden başlatın. O zamana kadar yardım çağıramaz."
!insertmacro Say Removing \
  "No patient will be able to write or call for help with this computer. Patients' data and the entry for starting at log-in stay." \
  "Mit diesem Computer kann dann kein Patient mehr schreiben oder um Hilfe rufen. Die Patientendaten und der Eintrag für den Start bei der Anmeldung bleiben." \
  "Hiçbir hasta bu bilgisayarla yazamayacak veya yardım çağıramayacak. Hasta verileri ve oturum açılışında başlatma kaydı kalır."
!insertmacro Say Running \
  "${NAME} is running, and a patient may be relying on its alarm. Nothing was changed.$\r$\n$\r$\nHave someone stay with the patient, finish in the program and close it. Then try again." \
  "${NAME} läuft, und ein Patient verlässt sich vielleicht auf den Alarm. Es wurde nichts geändert.$\r$\n$\r$\nSorgen Sie dafür, dass jemand beim Patienten bleibt, beenden Sie die Nutzung und schließen Sie das Programm. Versuchen Sie es dann erneut." \
  "${NAME} çalışıyor ve bir hasta alarmına güveniyor olabilir. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nHastanın yanında birinin kalmasını sağlayın, kullanımı bitirip programı kapatın. Sonra yeniden deneyin."
!insertmacro Say Held \
  "Another program is using a file in $INSTDIR. Nothing was changed. Close it, and try again." \
  "Ein anderes Programm verwendet eine Datei in $INSTDIR. Es wurde nichts geändert. Schließen Sie es und versuchen Sie es erneut." \
  "Başka bir program şuradaki bir dosyayı kullanıyor: $INSTDIR. Hiçbir şey değiştirilmedi. O programı kapatıp yeniden deneyin."
!insertmacro Say Twice \
  "${NAME} is already being installed or removed. Wait until that has ended." \
  "${NAME} wird bereits installiert oder entfernt. Warten Sie, bis das beendet ist." \
  "${NAME} zaten kuruluyor veya kaldırılıyor. Bitmesini bekleyin."
!insertmacro Say DoesNotLoad \
  "This version does not start on this computer. Nothing was changed.$\r$\n$\r$\nIt needs Windows 10 or 11, and permission to run programs in $INSTDIR." \
  "Diese Version startet auf diesem Computer nicht. Es wurde nichts geändert.$\r$\n$\r$\nSie braucht Windows 10 oder 11 und die Erlaubnis, Programme in $INSTDIR auszuführen." \
  "Bu sürüm bu bilgisayarda başlamıyor. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nWindows 10 veya 11 ile şurada program çalıştırma izni gerekir: $INSTDIR."
