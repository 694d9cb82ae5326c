; The installer's own sentences. It speaks Windows' language if that is one of these, and otherwise English.

!macro Say name english german turkish
  LangString ${name} ${LANG_ENGLISH} "${english}"
  LangString ${name} ${LANG_GERMAN} "${german}"
  LangString ${name} ${LANG_TURKISH} "${turkish}"
!macroend

!insertmacro Say NotCertified \
  "This is not a certified medical device." \
  "Dies ist kein zertifiziertes Medizinprodukt." \
  "Bu, sertifikalı bir tıbbi cihaz değildir."
!insertmacro Say Licences \
  "The licences of its components:" \
  "Die Lizenzen der Bestandteile, auf Englisch:" \
  "Bileşenlerin lisansları (İngilizce):"
!insertmacro Say Where \
  "The program will be installed for this user, in $INSTDIR. Patients' data stays as it is." \
  "Das Programm wird für dieses Benutzerkonto installiert, in $INSTDIR. Die Patientendaten bleiben unverändert." \
  "Program bu kullanıcı için şuraya kurulur: $INSTDIR. Hasta verileri olduğu gibi kalır."
!insertmacro Say Installed "${NAME} is installed" "${NAME} ist installiert" "${NAME} kuruldu"
!insertmacro Say StartAgain \
  "If a patient uses this computer, start daily use again now. Until then they cannot call for help.$\r$\n$\r$\nAfter a new installation, tick “Start at log-in” in the daily set-up." \
  "Wenn ein Patient diesen Computer nutzt, starten Sie jetzt wieder den Alltagsbetrieb. Bis dahin kann er nicht um Hilfe rufen.$\r$\n$\r$\nWählen Sie nach einer Neuinstallation dort „Bei der Anmeldung starten“." \
  "Bu bilgisayarı bir hasta kullanıyorsa günlük kullanımı şimdi yeniden başlatın. O zamana kadar yardım çağıramaz.$\r$\n$\r$\nYeni bir kurulumdan sonra “Oturum açılınca başlat” kutusunu işaretleyin."
!insertmacro Say Removing \
  "No patient will be able to write or call for help with this computer. “Start at log-in” is turned off. Patients' data stays." \
  "Mit diesem Computer kann dann kein Patient mehr schreiben oder um Hilfe rufen. „Bei der Anmeldung starten“ wird ausgeschaltet. Die Patientendaten bleiben." \
  "Hiçbir hasta bu bilgisayarla yazamayacak veya yardım çağıramayacak. “Oturum açılınca başlat” kapatılır. Hasta verileri kalır."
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
!insertmacro Say NewerProgram \
  "Version $ListedVersion is installed. This installer holds the older ${VERSION}, which may be unable to open the patients' data. Nothing was changed.$\r$\n$\r$\nUse the installer of version $ListedVersion or later." \
  "Version $ListedVersion ist installiert. Dieses Installationsprogramm enthält die ältere ${VERSION}, die die Patientendaten vielleicht nicht öffnen kann. Es wurde nichts geändert.$\r$\n$\r$\nInstallieren Sie Version $ListedVersion oder eine neuere." \
  "$ListedVersion sürümü kurulu. Bu kurulum programı daha eski olan ${VERSION} sürümünü içeriyor; bu sürüm hasta verilerini açamayabilir. Hiçbir şey değiştirilmedi.$\r$\n$\r$\n$ListedVersion sürümünü veya daha yenisini kurun."
!insertmacro Say NewerData \
  "A newer version wrote the patients' data on this computer, and this one cannot open it. Nothing was changed.$\r$\n$\r$\nUse a newer installer." \
  "Die Patientendaten auf diesem Computer stammen von einer neueren Version, und diese hier kann sie nicht öffnen. Es wurde nichts geändert.$\r$\n$\r$\nInstallieren Sie eine neuere Version." \
  "Bu bilgisayardaki hasta verilerini daha yeni bir sürüm yazmış; bu sürüm onları açamaz. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nDaha yeni bir sürüm kurun."
!insertmacro Say Elsewhere \
  "${NAME} is installed in $Listed, and not in $INSTDIR. Nothing was changed.$\r$\n$\r$\nTo upgrade it, leave out /D. To move it, first remove it in Windows' settings." \
  "${NAME} ist in $Listed installiert und nicht in $INSTDIR. Es wurde nichts geändert.$\r$\n$\r$\nLassen Sie zum Aktualisieren /D weg. Um es zu verschieben, entfernen Sie es zuerst in den Windows-Einstellungen." \
  "${NAME} şurada kurulu: $Listed. İstenen klasör ise: $INSTDIR. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nGüncellemek için /D kullanmayın. Taşımak için önce Windows ayarlarından kaldırın."
!insertmacro Say NotOurs \
  "$INSTDIR holds files that ${NAME} did not install. Nothing was changed.$\r$\n$\r$\nThe program needs a folder of its own. Move those files, or name a new folder with /D." \
  "$INSTDIR enthält Dateien, die nicht von ${NAME} installiert wurden. Es wurde nichts geändert.$\r$\n$\r$\nDas Programm braucht einen eigenen Ordner. Verschieben Sie die Dateien oder nennen Sie mit /D einen neuen Ordner." \
  "Şu klasörde ${NAME} tarafından kurulmamış dosyalar var: $INSTDIR. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nProgramın kendine ait bir klasörü olmalı. O dosyaları taşıyın veya /D ile yeni bir klasör belirtin."
!insertmacro Say NotWritable \
  "Nothing can be written in $INSTDIR. Nothing was changed.$\r$\n$\r$\nCheck that the disk has room, or name another folder with /D." \
  "In $INSTDIR kann nicht geschrieben werden. Es wurde nichts geändert.$\r$\n$\r$\nPrüfen Sie den freien Speicherplatz oder nennen Sie mit /D einen anderen Ordner." \
  "Şu klasöre yazılamıyor: $INSTDIR. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nDiskte yer olup olmadığına bakın veya /D ile başka bir klasör belirtin."
; $R8 is the folder in which the search has found a database.
!insertmacro Say HoldsData \
  "$R8 holds patients' data, which would be deleted with the program. Nothing was changed.$\r$\n$\r$\nMove that data out of $INSTDIR, and try again." \
  "$R8 enthält Patientendaten, die mit dem Programm gelöscht würden. Es wurde nichts geändert.$\r$\n$\r$\nVerschieben Sie die Daten aus $INSTDIR heraus und versuchen Sie es erneut." \
  "Şu klasörde programla birlikte silinecek hasta verileri var: $R8. Hiçbir şey değiştirilmedi.$\r$\n$\r$\nVerileri $INSTDIR dışına taşıyıp yeniden deneyin."
!insertmacro Say NotRenewed \
  "${NAME} is installed, but its daily shortcuts could not be renewed. It may not start after a restart.$\r$\n$\r$\nOpen the daily set-up, and tick “Start at log-in” again." \
  "${NAME} ist installiert, aber die Verknüpfungen für den Alltagsbetrieb konnten nicht erneuert werden. Nach einem Neustart startet es vielleicht nicht.$\r$\n$\r$\nWählen Sie unter „Alltagsbetrieb“ erneut „Bei der Anmeldung starten“." \
  "${NAME} kuruldu, ancak günlük kullanım kısayolları yenilenemedi. Bilgisayar yeniden başlatılınca açılmayabilir.$\r$\n$\r$\n“Günlük kurulum” sayfasında “Oturum açılınca başlat” kutusunu yeniden işaretleyin."
