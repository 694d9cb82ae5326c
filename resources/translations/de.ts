<?xml version='1.0' encoding='utf-8'?>
<TS version="2.1" language="de" sourcelanguage="en"><context><name>BCI Workstation</name><message><source>Speak</source><translation>Sprechen</translation></message>
<message><source>Menu</source><translation>Menü</translation></message>
<message><source>Help</source><translation>Hilfe</translation></message>
<message><source>Rest</source><translation>Pause</translation></message>
<message><source>123</source><translation>123</translation></message>
<message><source>ABC</source><translation>ABC</translation></message>
<message><source>Write</source><translation>Schreiben</translation></message>
<message><source>Phrases</source><translation>Sätze</translation></message>
<message><source>Yes or no</source><translation>Ja oder nein</translation></message>
<message><source>Yes</source><translation>Ja</translation></message>
<message><source>No</source><translation>Nein</translation></message>
<message><source>Mistake</source><translation>Irrtum</translation></message>
<message><source>Wake 1</source><translation>Weiter 1</translation></message>
<message><source>Wake 2</source><translation>Weiter 2</translation></message>
<message><source>Connect 4</source><translation>Vier gewinnt</translation></message>
<message><source>Next column</source><translation>Nächste Spalte</translation></message>
<message><source>Drop</source><translation>Einwerfen</translation></message>
<message><source>Left hand</source><translation>Linke Hand</translation></message>
<message><source>Right hand</source><translation>Rechte Hand</translation></message>
<message><source>Feet</source><translation>Füße</translation></message>
<message><source>Relax</source><translation>Entspannen</translation></message>
<message><source>Up</source><translation>Hoch</translation></message>
<message><source>Down</source><translation>Runter</translation></message>
<message><source>Go on</source><translation>Weiter</translation></message>
<message><source>More</source><translation>Mehr</translation></message>
<message><source>Back</source><translation>Zurück</translation></message>
<message><source>Dot</source><translation>Punkt</translation></message>
<message><source>Dash</source><translation>Strich</translation></message>
<message><source>Gap</source><translation>Lücke</translation></message>
<message><source>the high tone</source><translation>der hohe Ton</translation></message>
<message><source>Eyes open</source><translation>Augen auf</translation></message>
<message><source>Eyes closed</source><translation>Augen zu</translation></message>
<message><source>Blink</source><translation>Blinzeln</translation></message>
<message><source>Look left</source><translation>Nach links sehen</translation></message>
<message><source>Look right</source><translation>Nach rechts sehen</translation></message>
<message><source>Look up</source><translation>Nach oben sehen</translation></message>
<message><source>Look down</source><translation>Nach unten sehen</translation></message>
<message><source>English</source><translation>Englisch</translation></message>
<message><source>German</source><translation>Deutsch</translation></message>
<message><source>Turkish</source><translation>Türkisch</translation></message>
<message><source>Turkish keyboard</source><translation>Türkische Tastatur</translation></message>
<message><source>Classic 6×6</source><translation>Klassisch 6×6</translation></message>
<message><source>Round</source><translation>Rund</translation></message>
<message><source>Shapes</source><translation>Formen</translation></message>
<message><source>good</source><translation>gut</translation></message>
<message><source>fair</source><translation>mäßig</translation></message>
<message><source>bad</source><translation>schlecht</translation></message>
<message><source>chance</source><translation>Zufall</translation></message>
<message><source>minutes</source><translation>Minuten</translation></message>
<message><source>trials</source><translation>Durchgänge</translation></message>
<message><source>rows</source><translation>Zeilen</translation></message>
<message><source>columns</source><translation>Spalten</translation></message>
<message><source>stopped</source><translation>gestoppt</translation></message>
<message><source>failed</source><translation>fehlgeschlagen</translation></message>
<message><source>feet</source><translation>Füße</translation></message>
<message><source>rest</source><translation>Ruhe</translation></message>
<message><source>letters</source><translation>Buchstaben</translation></message>
<message><source>choices</source><translation>Auswahlen</translation></message>
<message><source>round</source><translation>Runde</translation></message>
<message><source>rounds</source><translation>Runden</translation></message>
<message><source>regression</source><translation>Regression</translation></message>
<message><source>Control</source><translation>Kontrolle</translation></message>
<message><source>To do</source><translation>Ausstehend</translation></message>
<message><source>PIN</source><translation>PIN</translation></message>
<message><source>screening</source><translation>Screening</translation></message>
<message><source>practice</source><translation>Übung</translation></message>
<message><source>calibration</source><translation>Kalibrierung</translation></message>
<message><source>copy</source><translation>Abschreibaufgabe</translation></message>
<message><source>free</source><translation>freie Nutzung</translation></message>
<message><source>check</source><translation>Ja/Nein-Test</translation></message>
<message><source>import</source><translation>Import</translation></message>
<message><source>replay</source><translation>Wiedergabe</translation></message>
<message><source>%1 stimulus</source><translation>%1 Reiz</translation></message>
<message><source>%1 stimuli</source><translation>%1 Reize</translation></message>
<message><source>%1 flash</source><translation>%1 Lichtblitz</translation></message>
<message><source>%1 flashes</source><translation>%1 Lichtblitze</translation></message>
<message><source>%1 sound</source><translation>%1 Klang</translation></message>
<message><source>%1 sounds</source><translation>%1 Klänge</translation></message>
<message><source>%1 turn</source><translation>%1 Schritt</translation></message>
<message><source>%1 turns</source><translation>%1 Schritte</translation></message>
<message><source>%1 run</source><translation>%1 Lauf</translation></message>
<message><source>%1 runs</source><translation>%1 Läufe</translation></message>
<message><source>%1 more needs attention.</source><translation>%1 weitere muss nachgebessert werden.</translation></message>
<message><source>%1 more need attention.</source><translation>%1 weitere müssen nachgebessert werden.</translation></message>
<message><source>%1 (%2 to %3)</source><translation>%1 (%2 bis %3)</translation></message>
<message><source>%1 at %2 µV</source><translation>%T1 bei %2 µV</translation></message>
<message><source>%1, on %2</source><translation>%T1, an %2</translation></message>
<message><source>%1, line %2: %3.</source><translation>%1, Zeile %2: %T3.</translation></message>
<message><source>dB re 1 µV²/Hz</source><translation>dB re 1 µV²/Hz</translation></message>
<message><source>dongle</source><translation>Dongle</translation></message>
<message><source>Wi-Fi</source><translation>WLAN</translation></message>
<message><source>MAC address</source><translation>MAC-Adresse</translation></message>
<message><source>IP address</source><translation>IP-Adresse</translation></message>
<message><source>a file</source><translation>eine Datei</translation></message>
<message><source>Block-Toeplitz LDA</source><translation>Block-Toeplitz-LDA</translation></message>
<message><source>Recordings (%1)</source><translation>Aufnahmen (%1)</translation></message>
<message><source>As in T1=left,T2=right</source><translation>Etwa T1=left,T2=right</translation></message>
<message><source>If they help</source><translation>Wenn sie helfen</translation></message>
<message><source>AUC_NCR %1 over %2 held-out trials; chance is 0.5.</source><translation>AUC_NCR %1 über %2 zurückgehaltene Durchgänge; Zufall ist 0.5.</translation></message>
<message><source>The demo</source><translation>Die Demo</translation></message>
<message><source>Running the simulated patients' sessions.</source><translation>Die Sitzungen der simulierten Patienten laufen.</translation></message>
<message><source>This takes about a minute.</source><translation>Das dauert etwa eine Minute.</translation></message>
<message><source>Cancel</source><translation>Abbrechen</translation></message>
<message><source>Not asked</source><translation>Nicht gefragt</translation></message>
<message><source>1: very uncomfortable</source><translation>1: sehr unangenehm</translation></message>
<message><source>5: very comfortable</source><translation>5: sehr angenehm</translation></message>
<message><source>Finish</source><translation>Beenden</translation></message>
<message><source>How comfortable was it for the patient?</source><translation>Wie angenehm war es für den Patienten?</translation></message>
<message><source>A note for the clinic</source><translation>Eine Notiz für die Klinik</translation></message>
<message><source>Optional</source><translation>Freiwillig</translation></message>
<message><source>Tell the patient that you are ending it.</source><translation>Sagen Sie dem Patienten, dass Sie jetzt beenden.</translation></message>
<message><source>They cannot call for help this way afterwards.</source><translation>Danach kann er auf diesem Weg keine Hilfe rufen.</translation></message>
<message><source>Finish now</source><translation>Jetzt beenden</translation></message>
<message><source>Looking for the cap…</source><translation>Die Haube wird gesucht…</translation></message>
<message><source>Getting ready to do without it…</source><translation>Es wird vorbereitet, ohne diese Stelle zu arbeiten…</translation></message>
<message><source>A short check.</source><translation>Ein kurzer Test.</translation></message>
<message><source>The patient does as they are shown or told.</source><translation>Der Patient tut, was ihm gezeigt oder gesagt wird.</translation></message>
<message><source>A few minutes of practice.</source><translation>Ein paar Minuten Übung.</translation></message>
<message><source>Getting ready…</source><translation>Wird vorbereitet…</translation></message>
<message><source>Start</source><translation>Start</translation></message>
<message><source>Last time it was cut off.</source><translation>Beim letzten Mal wurde die Sitzung unterbrochen.</translation></message>
<message><source>What was written is saved: press Start to go on.</source><translation>Das Geschriebene ist gespeichert: Drücken Sie Start, um fortzufahren.</translation></message>
<message><source>Put the cap on, switch it on, and press Start.</source><translation>Setzen Sie die Haube auf, schalten Sie sie ein und drücken Sie Start.</translation></message>
<message><source>Progress</source><translation>Fortschritt</translation></message>
<message><source>Carry on without them</source><translation>Ohne diese Stellen weiter</translation></message>
<message><source>Carry on without it</source><translation>Ohne diese Stelle weiter</translation></message>
<message><source>Carry on</source><translation>Weiter</translation></message>
<message><source>Checking the cap…</source><translation>Die Haube wird geprüft…</translation></message>
<message><source>The marked spots need attention</source><translation>Bitte die markierten Stellen nachbessern</translation></message>
<message><source>Too many spots have no contact</source><translation>Zu viele Stellen haben keinen Kontakt</translation></message>
<message><source>%1: check that its cable is plugged in, then add a little gel.</source><translation>%1: Prüfen Sie, ob das Kabel steckt, und geben Sie dann etwas Gel dazu.</translation></message>
<message><source>%1: part the hair, add a little gel, and press it down gently.</source><translation>%1: Haare scheiteln, etwas Gel dazugeben und sanft andrücken.</translation></message>
<message><source>A mark goes away by itself once the spot is good.</source><translation>Eine Markierung verschwindet von selbst, sobald die Stelle gut ist.</translation></message>
<message><source>Check the clips or pads at the ears, and the cap's plug.</source><translation>Prüfen Sie die Clips oder Pads an den Ohren und den Stecker der Haube.</translation></message>
<message><source>If nothing helps, call the clinic.</source><translation>Wenn nichts hilft, rufen Sie die Klinik an.</translation></message>
<message><source>The cap sits well</source><translation>Die Haube sitzt gut</translation></message>
<message><source>Check that it has not slipped, and that the patient is comfortable.</source><translation>Prüfen Sie, dass sie nicht verrutscht ist und der Patient es bequem hat.</translation></message>
<message><source>Practise for a few minutes</source><translation>Ein paar Minuten üben</translation></message>
<message><source>Try the other way of talking</source><translation>Den anderen Weg versuchen</translation></message>
<message><source>Check the cap</source><translation>Haube prüfen</translation></message>
<message><source>Then it tries again.</source><translation>Danach folgt ein neuer Versuch.</translation></message>
<message><source>This tunes it to how the patient is today.</source><translation>Das stellt das Programm auf die Tagesform des Patienten ein.</translation></message>
<message><source>It is not working yet.</source><translation>Es funktioniert noch nicht.</translation></message>
<message><source>Try these in order.</source><translation>Versuchen Sie dies der Reihe nach.</translation></message>
<message><source>Message</source><translation>Nachricht</translation></message>
<message><source>Nothing unspoken</source><translation>Kein Entwurf</translation></message>
<message><source>History</source><translation>Verlauf</translation></message>
<message><source>Question</source><translation>Frage</translation></message>
<message><source>Type it, or just ask aloud</source><translation>Eintippen oder laut fragen</translation></message>
<message><source>Ask yes or no</source><translation>Ja oder nein fragen</translation></message>
<message><source>Paused.</source><translation>Angehalten.</translation></message>
<message><source>The patient cannot write or call for help.</source><translation>Der Patient kann weder schreiben noch Hilfe rufen.</translation></message>
<message><source>Being written</source><translation>Wird gerade geschrieben</translation></message>
<message><source>Said so far</source><translation>Bisher gesagt</translation></message>
<message><source>Pause</source><translation>Anhalten</translation></message>
<message><source>Waiting.</source><translation>Das Programm wartet.</translation></message>
<message><source>Waiting for the answer.</source><translation>Die Antwort steht noch aus.</translation></message>
<message><source>The patient is resting.</source><translation>Der Patient macht Pause.</translation></message>
<message><source>If they are trying to write, check the cap.</source><translation>Falls er zu schreiben versucht, prüfen Sie die Haube.</translation></message>
<message><source>The signal is poor.</source><translation>Das Signal ist schlecht.</translation></message>
<message><source>The signal is good.</source><translation>Das Signal ist gut.</translation></message>
<message><source>Stay with the patient: they cannot write or call for help just now.</source><translation>Bleiben Sie beim Patienten: Er kann gerade weder schreiben noch um Hilfe rufen.</translation></message>
<message><source>SIMULATED PATIENT</source><translation>SIMULIERTER PATIENT</translation></message>
<message><source>Clinician</source><translation>Fachpersonal</translation></message>
<message><source>No daily use is set up on this computer.</source><translation>Auf diesem Computer ist kein Alltagsbetrieb eingerichtet.</translation></message>
<message><source>Ask the clinic.</source><translation>Fragen Sie die Klinik.</translation></message>
<message><source>The patient's display</source><translation>Anzeige des Patienten</translation></message>
<message><source>Choose a board</source><translation>Gerät wählen</translation></message>
<message><source>Board</source><translation>Gerät</translation></message>
<message><source>Port</source><translation>Anschluss</translation></message>
<message><source>Channel map</source><translation>Kanalbelegung</translation></message>
<message><source>The amplifier's name</source><translation>Name im Verstärker</translation></message>
<message><source>Electrode</source><translation>Elektrode</translation></message>
<message><source>Load a channel map</source><translation>Kanalbelegung laden</translation></message>
<message><source>Type the electrode on each input, such as Cz or EOG left.</source><translation>Tragen Sie für jeden Eingang die Elektrode ein, etwa Cz oder EOG left.</translation></message>
<message><source>Leave an unused input blank.</source><translation>Lassen Sie ungenutzte Eingänge leer.</translation></message>
<message><source>A model needs the names that it was trained with.</source><translation>Ein Modell braucht die Namen, mit denen es trainiert wurde.</translation></message>
<message><source>Use the amplifier's names</source><translation>Namen des Verstärkers verwenden</translation></message>
<message><source>Delete the patient</source><translation>Patient löschen</translation></message>
<message><source>Type the name to confirm</source><translation>Zur Bestätigung den Namen eingeben</translation></message>
<message><source>That is not the patient's name, so nothing was deleted.</source><translation>Das ist nicht der Name des Patienten, daher wurde nichts gelöscht.</translation></message>
<message><source>Clinic</source><translation>Klinik</translation></message>
<message><source>This removes %1 for good: the record, every recording, model and message.</source><translation>Damit wird %1 endgültig gelöscht: die Akte, jede Aufnahme, jedes Modell und jede Nachricht.</translation></message>
<message><source>Backups and exported files are not touched.</source><translation>Sicherungen und exportierte Dateien bleiben unberührt.</translation></message>
<message><source>Delete for good</source><translation>Endgültig löschen</translation></message>
<message><source>A progress report (PDF)</source><translation>Ein Fortschrittsbericht (PDF)</translation></message>
<message><source>The figures (CSV)</source><translation>Die Kennzahlen (CSV)</translation></message>
<message><source>The recordings, de-identified (BIDS)</source><translation>Die Aufnahmen, ohne Angaben zur Person (BIDS)</translation></message>
<message><source>The whole patient, to move to another computer</source><translation>Die ganze Akte, für einen anderen Computer</translation></message>
<message><source>It holds the patient's name and the sessions' notes.</source><translation>Die Datei enthält den Namen des Patienten und die Notizen zu den Sitzungen.</translation></message>
<message><source>Name a new folder.</source><translation>Benennen Sie einen neuen Ordner.</translation></message>
<message><source>Names, dates and notes stay out, but a text that was copied can be read from the events.</source><translation>Namen, Datumsangaben und Notizen bleiben draußen, aber ein abgeschriebener Text lässt sich aus den Ereignissen ablesen.</translation></message>
<message><source>Messages stay behind unless you include them.</source><translation>Die Nachrichten bleiben hier, wenn Sie sie nicht einschließen.</translation></message>
<message><source>The file is not encrypted.</source><translation>Die Datei ist nicht verschlüsselt.</translation></message>
<message><source>Export</source><translation>Exportieren</translation></message>
<message><source>What</source><translation>Was</translation></message>
<message><source>Include the patient's messages and free-use runs</source><translation>Nachrichten des Patienten und Läufe der freien Nutzung einschließen</translation></message>
<message><source>progress exported with messages</source><translation>Fortschritt mit Nachrichten exportiert</translation></message>
<message><source>progress exported</source><translation>Fortschritt exportiert</translation></message>
<message><source>Saved as %1.</source><translation>Gespeichert als %1.</translation></message>
<message><source>They are the patient's own.</source><translation>Sie gehören dem Patienten.</translation></message>
<message><source>Ask the patient first.</source><translation>Fragen Sie ihn vorher.</translation></message>
<message><source>Choose where</source><translation>Speicherort wählen</translation></message>
<message><source>When certain enough</source><translation>Wenn sicher genug</translation></message>
<message><source>When a row and a column lead by a margin</source><translation>Wenn Zeile und Spalte mit Abstand führen</translation></message>
<message><source>After all rounds</source><translation>Nach allen Runden</translation></message>
<message><source>As recorded</source><translation>Wie aufgenommen</translation></message>
<message><source>Average of all channels</source><translation>Mittel aller Kanäle</translation></message>
<message><source>Mastoids</source><translation>Mastoide</translation></message>
<message><source>Only “When certain enough” considers that the patient may not be attending.</source><translation>Nur „Wenn sicher genug“ berücksichtigt, dass der Patient vielleicht nicht aufmerksam ist.</translation></message>
<message><source>The other two rules also write while the patient rests.</source><translation>Die beiden anderen Regeln schreiben auch, während der Patient ruht.</translation></message>
<message><source>Lit for</source><translation>Leuchtdauer</translation></message>
<message><source>Dark for</source><translation>Dunkeldauer</translation></message>
<message><source>What lights up</source><translation>Was aufleuchtet</translation></message>
<message><source>The symbol</source><translation>Das Zeichen</translation></message>
<message><source>The cell's background</source><translation>Der Hintergrund des Feldes</translation></message>
<message><source>Colour</source><translation>Farbe</translation></message>
<message><source>White</source><translation>Weiß</translation></message>
<message><source>Six colours at random</source><translation>Sechs Farben, zufällig</translation></message>
<message><source>Font</source><translation>Schrift</translation></message>
<message><source>The system's</source><translation>Die des Systems</translation></message>
<message><source>Pause between letters</source><translation>Pause zwischen Buchstaben</translation></message>
<message><source>Letters to calibrate on</source><translation>Buchstaben zum Kalibrieren</translation></message>
<message><source>Rounds for each</source><translation>Runden je Buchstabe</translation></message>
<message><source>After changing the timing or the look, calibrate again: the response changes too.</source><translation>Kalibrieren Sie neu, wenn Sie Zeiten oder Aussehen ändern: Auch die Reaktion ändert sich.</translation></message>
<message><source>If they follow the cue</source><translation>Wenn sie dem Hinweis folgen</translation></message>
<message><source>Always</source><translation>Immer</translation></message>
<message><source>Never</source><translation>Nie</translation></message>
<message><source>Take out the eyes</source><translation>Augen herausrechnen</translation></message>
<message><source>Decoder</source><translation>Decoder</translation></message>
<message><source>Reference</source><translation>Referenz</translation></message>
<message><source>Choose a letter</source><translation>Buchstaben auswählen</translation></message>
<message><source>Rounds, at most</source><translation>Runden, höchstens</translation></message>
<message><source>Row margin</source><translation>Abstand der Zeile</translation></message>
<message><source>Column margin</source><translation>Abstand der Spalte</translation></message>
<message><source>Save</source><translation>Speichern</translation></message>
<message><source>Close</source><translation>Schließen</translation></message>
<message><source>Preset</source><translation>Vorlage</translation></message>
<message><source>Own matrix</source><translation>Eigene Matrix</translation></message>
<message><source>Rows</source><translation>Zeilen</translation></message>
<message><source>Columns</source><translation>Spalten</translation></message>
<message><source>Cells</source><translation>Felder</translation></message>
<message><source>Type any text into a cell, or leave it blank.</source><translation>Schreiben Sie beliebigen Text in ein Feld oder lassen Sie es leer.</translation></message>
<message><source>%1 writes a space and %2 deletes.</source><translation>%1 schreibt ein Leerzeichen, %2 löscht.</translation></message>
<message><source>Load a layout</source><translation>Anordnung laden</translation></message>
<message><source>C: alphabetical, every 83 ms</source><translation>C: alphabetisch, alle 83 ms</translation></message>
<message><source>B: random, every 83 ms</source><translation>B: zufällig, alle 83 ms</translation></message>
<message><source>A: random, every 250 ms</source><translation>A: zufällig, alle 250 ms</translation></message>
<message><source>After changing the sounds or their pace, calibrate again: the response changes too.</source><translation>Kalibrieren Sie neu, wenn Sie die Klänge oder ihr Tempo ändern: Auch die Reaktion ändert sich.</translation></message>
<message><source>Three tones</source><translation>Drei Töne</translation></message>
<message><source>Syllables from three voices</source><translation>Silben von drei Stimmen</translation></message>
<message><source>The imported sound files</source><translation>Die importierten Klangdateien</translation></message>
<message><source>Sounds</source><translation>Klänge</translation></message>
<message><source>A tone every</source><translation>Ein Ton alle</translation></message>
<message><source>A syllable every</source><translation>Eine Silbe alle</translation></message>
<message><source>After five rounds</source><translation>Nach fünf Runden</translation></message>
<message><source>Every key alike</source><translation>Alle Tasten gleich oft</translation></message>
<message><source>Likely keys more often</source><translation>Wahrscheinliche Tasten öfter</translation></message>
<message><source>Welch's test stops below p (0: never)</source><translation>Welch-Test stoppt unter p (0: nie)</translation></message>
<message><source>Calibration trials</source><translation>Durchgänge der Kalibrierung</translation></message>
<message><source>Order</source><translation>Reihenfolge</translation></message>
<message><source>880 (784) and 1760 (1568) Hz</source><translation>880 (784) und 1760 (1568) Hz</translation></message>
<message><source>1000 (700) and 2000 (2600) Hz</source><translation>1000 (700) und 2000 (2600) Hz</translation></message>
<message><source>Streams (and deviants)</source><translation>Tonfolgen (und Abweichler)</translation></message>
<message><source>Features, at most</source><translation>Merkmale, höchstens</translation></message>
<message><source>Channels</source><translation>Kanäle</translation></message>
<message><source>Monopolar</source><translation>Monopolar</translation></message>
<message><source>Bipolar</source><translation>Bipolar</translation></message>
<message><source>Features and channels apply to the three decoders for each stream.</source><translation>Merkmale und Kanäle gelten für die drei Decoder je Tonfolge.</translation></message>
<message><source>A word every</source><translation>Ein Wort alle</translation></message>
<message><source>Speeds to try (ms)</source><translation>Zu testende Tempi (ms)</translation></message>
<message><source>Trials at each</source><translation>Durchgänge je Tempo</translation></message>
<message><source>Give the speeds as whole milliseconds from 60 to 1000, with spaces between them.</source><translation>Geben Sie die Tempi in ganzen Millisekunden von 60 bis 1000 an, durch Leerzeichen getrennt.</translation></message>
<message><source>As the workstation proposes</source><translation>Wie vom Programm vorgeschlagen</translation></message>
<message><source>By the paper's rule</source><translation>Nach der Regel der Studie</translation></message>
<message><source>A mean for each sound</source><translation>Ein Mittelwert je Klang</translation></message>
<message><source>Where it helps</source><translation>Wo es hilft</translation></message>
<message><source>Choose</source><translation>Auswählen</translation></message>
<message><source>Pause before the sounds</source><translation>Pause vor den Klängen</translation></message>
<message><source>Silence while resting</source><translation>Stille während der Pause</translation></message>
<message><source>s between trials</source><translation>s zwischen Durchgängen</translation></message>
<message><source>The papers' rules also write while the patient rests.</source><translation>Die Regeln der Studien schreiben auch, während der Patient ruht.</translation></message>
<message><source>Not used</source><translation>Nicht verwendet</translation></message>
<message><source>Target</source><translation>Zielreiz</translation></message>
<message><source>Non-target</source><translation>Nicht-Zielreiz</translation></message>
<message><source>Unlabelled stimulus</source><translation>Reiz ohne Zuordnung</translation></message>
<message><source>At rest</source><translation>Ruhe</translation></message>
<message><source>Negativity</source><translation>Negativierung</translation></message>
<message><source>Positivity</source><translation>Positivierung</translation></message>
<message><source>Unlabelled cue</source><translation>Hinweis ohne Zuordnung</translation></message>
<message><source>Import recordings</source><translation>Aufnahmen importieren</translation></message>
<message><source>File</source><translation>Datei</translation></message>
<message><source>Details</source><translation>Details</translation></message>
<message><source>Traces</source><translation>Kurven</translation></message>
<message><source>Markers</source><translation>Marker</translation></message>
<message><source>Marker</source><translation>Marker</translation></message>
<message><source>Count</source><translation>Anzahl</translation></message>
<message><source>Means</source><translation>Bedeutung</translation></message>
<message><source>From the middle: 1–40 Hz, %1 µV a row, up to %2 channels</source><translation>Aus der Mitte: 1–40 Hz, %1 µV je Zeile, bis zu %2 Kanäle</translation></message>
<message><source>Name the channels</source><translation>Kanäle benennen</translation></message>
<message><source>What do the markers mean?</source><translation>Was bedeuten die Marker?</translation></message>
<message><source>Reading…</source><translation>Wird gelesen…</translation></message>
<message><source>Import</source><translation>Importieren</translation></message>
<message><source>Reading file %1 of %2…</source><translation>Datei %1 von %2 wird gelesen…</translation></message>
<message><source>Files that can be read: %1 of %2, with %3 of EEG.</source><translation>Lesbare Dateien: %1 von %2, mit %3 EEG.</translation></message>
<message><source>%1 EEG channels at %2 Hz, %3.</source><translation>%1 EEG-Kanäle mit %2 Hz, %3.</translation></message>
<message><source>The channels have no names, which a model needs to work with a live cap.</source><translation>Die Kanäle haben keine Namen. Ohne sie passt ein Modell nicht zu einer angeschlossenen Haube.</translation></message>
<message><source>Meaning of %1</source><translation>Bedeutung von %1</translation></message>
<message><source>There are no markers.</source><translation>Es gibt keine Marker.</translation></message>
<message><source>An events table beside the file can supply them.</source><translation>Eine Ereignistabelle neben der Datei kann sie liefern.</translation></message>
<message><source>These are the %1 commonest of %2 kinds of marker.</source><translation>Dies sind die %1 häufigsten von %2 Markerarten.</translation></message>
<message><source>The meanings are kept for this patient, also for replaying files.</source><translation>Die Bedeutungen werden für diesen Patienten gespeichert, auch für die Wiedergabe von Dateien.</translation></message>
<message><source>No marker has a meaning yet, so there would be nothing to learn from.</source><translation>Noch hat kein Marker eine Bedeutung, es gäbe also nichts zu lernen.</translation></message>
<message><source>Text and tables (%1)</source><translation>Text und Tabellen (%1)</translation></message>
<message><source>All files (%1)</source><translation>Alle Dateien (%1)</translation></message>
<message><source>Load a file</source><translation>Datei laden</translation></message>
<message><source>Not assessed</source><translation>Nicht beurteilt</translation></message>
<message><source>Name</source><translation>Name</translation></message>
<message><source>Birth date</source><translation>Geburtsdatum</translation></message>
<message><source>Diagnosis</source><translation>Diagnose</translation></message>
<message><source>Language</source><translation>Sprache</translation></message>
<message><source>Vision</source><translation>Sehen</translation></message>
<message><source>Hearing</source><translation>Hören</translation></message>
<message><source>Remaining movement</source><translation>Restbewegung</translation></message>
<message><source>Photosensitive epilepsy</source><translation>Fotosensible Epilepsie</translation></message>
<message><source>Consent</source><translation>Einwilligung</translation></message>
<message><source>Notes</source><translation>Notizen</translation></message>
<message><source>Sees and directs the gaze</source><translation>Sieht und steuert den Blick</translation></message>
<message><source>Sees, with poor gaze</source><translation>Sieht, steuert den Blick schlecht</translation></message>
<message><source>No useful vision</source><translation>Kein nutzbares Sehvermögen</translation></message>
<message><source>Hears well</source><translation>Hört gut</translation></message>
<message><source>Impaired</source><translation>Eingeschränkt</translation></message>
<message><source>No useful hearing</source><translation>Kein nutzbares Hörvermögen</translation></message>
<message><source>Yes: no flashing</source><translation>Ja: keine Lichtblitze</translation></message>
<message><source>Not recorded</source><translation>Nicht erfasst</translation></message>
<message><source>Given by the patient</source><translation>Vom Patienten erteilt</translation></message>
<message><source>Given by a legal representative</source><translation>Von der gesetzlichen Vertretung erteilt</translation></message>
<message><source>Withdrawn</source><translation>Widerrufen</translation></message>
<message><source>Patient record</source><translation>Patientenakte</translation></message>
<message><source>New patient</source><translation>Neuer Patient</translation></message>
<message><source>Year-month-day, as in 1961-04-23</source><translation>Jahr-Monat-Tag, etwa 1961-04-23</translation></message>
<message><source>Clinician's PIN</source><translation>PIN des Fachpersonals</translation></message>
<message><source>Open</source><translation>Öffnen</translation></message>
<message><source>New PIN</source><translation>Neue PIN</translation></message>
<message><source>Once more</source><translation>Noch einmal</translation></message>
<message><source>The two entries differ.</source><translation>Die beiden Eingaben stimmen nicht überein.</translation></message>
<message><source>With a PIN, only daily use opens without it.</source><translation>Ist eine PIN gesetzt, öffnet sich ohne sie nur der Alltagsbetrieb.</translation></message>
<message><source>Leave both empty for none.</source><translation>Lassen Sie beide Felder leer, wenn Sie keine PIN möchten.</translation></message>
<message><source>It does not protect the files: the computer's account and disk encryption do.</source><translation>Die PIN schützt nicht die Dateien: Das tun das Benutzerkonto und die Festplattenverschlüsselung.</translation></message>
<message><source>Position</source><translation>Position</translation></message>
<message><source>Show the patient's own words</source><translation>Eigene Worte des Patienten zeigen</translation></message>
<message><source>messages viewed</source><translation>Nachrichten angesehen</translation></message>
<message><source>Play</source><translation>Abspielen</translation></message>
<message><source>%1 / %2, 100 µV a row</source><translation>%1 / %2, 100 µV je Zeile</translation></message>
<message><source>Nothing has been chosen yet.</source><translation>Noch wurde nichts gewählt.</translation></message>
<message><source>Settings</source><translation>Einstellungen</translation></message>
<message><source>General</source><translation>Allgemein</translation></message>
<message><source>Save, and import an n-gram file</source><translation>Speichern und N-Gramm-Datei importieren</translation></message>
<message><source>N-gram file</source><translation>N-Gramm-Datei</translation></message>
<message><source>Nine sounds</source><translation>Neun Klänge</translation></message>
<message><source>Sounds (%1)</source><translation>Klänge (%1)</translation></message>
<message><source>Save, and import nine sound files</source><translation>Speichern und neun Klangdateien importieren</translation></message>
<message><source>Matrix</source><translation>Matrix</translation></message>
<message><source>Flashes</source><translation>Lichtblitze</translation></message>
<message><source>Trials</source><translation>Durchgänge</translation></message>
<message><source>Letters</source><translation>Buchstaben</translation></message>
<message><source>The system's own output</source><translation>Standardausgang des Systems</translation></message>
<message><source>Sound</source><translation>Ton</translation></message>
<message><source>Stimuli, for the patient</source><translation>Reize, für den Patienten</translation></message>
<message><source>Messages and alarm, for the room</source><translation>Nachrichten und Alarm, für den Raum</translation></message>
<message><source>Volume of the stimuli</source><translation>Lautstärke der Reize</translation></message>
<message><source>Left and right are the wrong way round</source><translation>Links und rechts sind vertauscht</translation></message>
<message><source>Play on the left</source><translation>Links abspielen</translation></message>
<message><source>Play on the right</source><translation>Rechts abspielen</translation></message>
<message><source>Look for outputs</source><translation>Ausgänge suchen</translation></message>
<message><source>Listen yourself before the patient does, and leave the computer's own volume alone afterwards.</source><translation>Hören Sie selbst hinein, bevor der Patient es tut, und ändern Sie danach die Lautstärke des Computers nicht mehr.</translation></message>
<message><source>The patient cannot take the headphones off.</source><translation>Der Patient kann den Kopfhörer nicht abnehmen.</translation></message>
<message><source>Looking for outputs…</source><translation>Ausgänge werden gesucht…</translation></message>
<message><source>Both outputs are open.</source><translation>Beide Ausgänge sind geöffnet.</translation></message>
<message><source>From copy tasks</source><translation>Aus Abschreibaufgaben</translation></message>
<message><source>Also from confident letters that were not undone</source><translation>Auch aus sicheren, nicht gelöschten Buchstaben</translation></message>
<message><source>Certainty (lower is faster)</source><translation>Sicherheit (niedriger ist schneller)</translation></message>
<message><source>Rest after</source><translation>Pause nach</translation></message>
<message><source>trials with no choice</source><translation>Durchgängen ohne Auswahl</translation></message>
<message><source>Keep learning</source><translation>Weiterlernen</translation></message>
<message><source>Countdown before a run</source><translation>Countdown vor einem Lauf</translation></message>
<message><source>With one monitor</source><translation>Bei nur einem Monitor</translation></message>
<message><source>Show a window</source><translation>Ein Fenster zeigen</translation></message>
<message><source>Fill the screen (Esc stops)</source><translation>Vollbild (Esc stoppt)</translation></message>
<message><source>Markers in files mean</source><translation>Marker in Dateien bedeuten</translation></message>
<message><source>Likely letters</source><translation>Wahrscheinliche Buchstaben</translation></message>
<message><source>Are chosen sooner</source><translation>Werden früher gewählt</translation></message>
<message><source>No prediction at all</source><translation>Keinerlei Vorhersage</translation></message>
<message><source>Suggest words</source><translation>Wörter vorschlagen</translation></message>
<message><source>The imported n-gram file</source><translation>Die importierte N-Gramm-Datei</translation></message>
<message><source>Dictionary</source><translation>Wörterbuch</translation></message>
<message><source>Built in, for the patient's language</source><translation>Eingebaut, für die Sprache des Patienten</translation></message>
<message><source>Voice</source><translation>Stimme</translation></message>
<message><source>The patient's language, or an eSpeak name such as fr</source><translation>Sprache des Patienten oder ein eSpeak-Name wie fr</translation></message>
<message><source>Tape a photodiode over the square in the middle of the patient's screen, and wire it to an input.</source><translation>Kleben Sie eine Fotodiode auf das Quadrat in der Mitte des Patientenbildschirms und verbinden Sie sie mit einem Eingang.</translation></message>
<message><source>The square flashes 30 times: nobody with photosensitive epilepsy may watch.</source><translation>Das Quadrat blitzt 30-mal auf: Niemand mit fotosensibler Epilepsie darf zusehen.</translation></message>
<message><source>Wire the headphone output to an input through an isolating attenuator, with nobody on the amplifier.</source><translation>Verbinden Sie den Kopfhörerausgang über ein galvanisch trennendes Dämpfungsglied mit einem Eingang; dabei darf niemand am Verstärker angeschlossen sein.</translation></message>
<message><source>Thirty low tones are played.</source><translation>Es werden dreißig tiefe Töne gespielt.</translation></message>
<message><source>Timing</source><translation>Latenz</translation></message>
<message><source>Connect an amplifier first, on the Amplifier page.</source><translation>Verbinden Sie zuerst auf der Seite „Verstärker“ einen Verstärker.</translation></message>
<message><source>Simulated sensor</source><translation>Simulierter Sensor</translation></message>
<message><source>Measure</source><translation>Messen</translation></message>
<message><source>The screen</source><translation>Bildschirm</translation></message>
<message><source>The sound</source><translation>Ton</translation></message>
<message><source>Sensor on</source><translation>Sensor an</translation></message>
<message><source>Use no correction</source><translation>Keine Korrektur verwenden</translation></message>
<message><source>A new correction counts from the next calibration on: a model that learnt without one has absorbed the delay.</source><translation>Eine neue Korrektur gilt ab der nächsten Kalibrierung: Ein Modell, das ohne sie gelernt hat, enthält die Verzögerung bereits.</translation></message>
<message><source>Measuring…</source><translation>Messung läuft…</translation></message>
<message><source>There is no correction.</source><translation>Es gibt keine Korrektur.</translation></message>
<message><source>That is steady enough.</source><translation>Das ist gleichmäßig genug.</translation></message>
<message><source>Such jitter blurs the responses, and no correction removes it.</source><translation>Ein solcher Jitter verwischt die Reaktionen, und keine Korrektur beseitigt ihn.</translation></message>
<message><source>Delay %1 ms, jitter %2 ms (SD), from %3 of %4 stimuli.</source><translation>Verzögerung %1 ms, Jitter %2 ms (SD), aus %3 von %4 Reizen.</translation></message>
<message><source>Both hands and the feet</source><translation>Beide Hände und die Füße</translation></message>
<message><source>Both hands</source><translation>Beide Hände</translation></message>
<message><source>Left hand and feet</source><translation>Linke Hand und Füße</translation></message>
<message><source>Right hand and feet</source><translation>Rechte Hand und Füße</translation></message>
<message><source>Movements to try</source><translation>Zu testende Bewegungen</translation></message>
<message><source>The patient</source><translation>Der Patient</translation></message>
<message><source>Imagines them</source><translation>Stellt sie sich vor</translation></message>
<message><source>Attempts them</source><translation>Versucht sie</translation></message>
<message><source>Cues</source><translation>Hinweise</translation></message>
<message><source>Shown</source><translation>Gezeigt</translation></message>
<message><source>Shown and spoken</source><translation>Gezeigt und gesprochen</translation></message>
<message><source>Feedback</source><translation>Feedback</translation></message>
<message><source>A bar</source><translation>Ein Balken</translation></message>
<message><source>A bar and a tone</source><translation>Ein Balken und ein Ton</translation></message>
<message><source>Trial</source><translation>Durchgang</translation></message>
<message><source>Between trials</source><translation>Zwischen Durchgängen</translation></message>
<message><source>for each movement</source><translation>je Bewegung</translation></message>
<message><source>Copy block</source><translation>Vorgabeblock</translation></message>
<message><source>A new trial length takes effect with the next calibration.</source><translation>Eine neue Durchgangsdauer gilt ab der nächsten Kalibrierung.</translation></message>
<message><source>What drives</source><translation>Was steuert</translation></message>
<message><source>Band power by</source><translation>Bandleistung über</translation></message>
<message><source>CSP and log-variance</source><translation>CSP und Log-Varianz</translation></message>
<message><source>Tangent space</source><translation>Tangentialraum</translation></message>
<message><source>In free use</source><translation>Bei freier Nutzung</translation></message>
<message><source>Do not adapt</source><translation>Nicht anpassen</translation></message>
<message><source>Correct the bias without labels</source><translation>Bias ohne Vorgaben korrigieren</translation></message>
<message><source>No decision below</source><translation>Keine Entscheidung unter</translation></message>
<message><source>% of a usual trial</source><translation>% eines üblichen Durchgangs</translation></message>
<message><source>Band from</source><translation>Band von</translation></message>
<message><source>Band to</source><translation>Band bis</translation></message>
<message><source>Interval from</source><translation>Intervall von</translation></message>
<message><source>Interval to</source><translation>Intervall bis</translation></message>
<message><source>Leave a band or an interval at 0 to have it found.</source><translation>Lassen Sie ein Band oder Intervall auf 0, damit es automatisch bestimmt wird.</translation></message>
<message><source>Train again to apply these.</source><translation>Trainieren Sie neu, um dies anzuwenden.</translation></message>
<message><source>Classifier</source><translation>Klassifikator</translation></message>
<message><source>The best at each training</source><translation>Der beste bei jedem Training</translation></message>
<message><source>The day's first run</source><translation>Der erste Lauf des Tages</translation></message>
<message><source>Becomes the reference</source><translation>Wird zur Referenz</translation></message>
<message><source>Is a run like any other</source><translation>Ist ein Lauf wie jeder andere</translation></message>
<message><source>Follow drift without labels</source><translation>Der Drift ohne Vorgaben folgen</translation></message>
<message><source>Presentation</source><translation>Darbietung</translation></message>
<message><source>On the screen</source><translation>Auf dem Bildschirm</translation></message>
<message><source>Also by sound alone</source><translation>Auch allein über den Ton</translation></message>
<message><source>Letter tree</source><translation>Buchstabenbaum</translation></message>
<message><source>Balanced by the language</source><translation>Nach der Sprache ausgewogen</translation></message>
<message><source>Fixed</source><translation>Fest</translation></message>
<message><source>Trials in a run</source><translation>Durchgänge je Lauf</translation></message>
<message><source>Phrases and names</source><translation>Sätze und Namen</translation></message>
<message><source>Phrase board</source><translation>Satztafel</translation></message>
<message><source>Names and special words</source><translation>Namen und eigene Wörter</translation></message>
<message><source>Questions whose answer is yes</source><translation>Fragen mit Antwort Ja</translation></message>
<message><source>Questions whose answer is no</source><translation>Fragen mit Antwort Nein</translation></message>
<message><source>Load: %1</source><translation>Laden: %T1</translation></message>
<message><source>One on each line.</source><translation>Ein Eintrag je Zeile.</translation></message>
<message><source>The speller suggests the names.</source><translation>Die Namen werden beim Schreiben vorgeschlagen.</translation></message>
<message><source>The questions test yes and no.</source><translation>Mit den Fragen werden Ja und Nein geprüft.</translation></message>
<message><source>Where does the EEG come from?</source><translation>Woher kommt das EEG?</translation></message>
<message><source>EEG stream</source><translation>EEG-Stream</translation></message>
<message><source>Stimuli</source><translation>Reize</translation></message>
<message><source>Connect the board</source><translation>Gerät verbinden</translation></message>
<message><source>Also search the local network</source><translation>Auch im lokalen Netz</translation></message>
<message><source>Send our markers over LSL, for a lab's recorder (they reveal what is spelt)</source><translation>Eigene Marker über LSL senden, für einen Laborrekorder (sie verraten, was geschrieben wird)</translation></message>
<message><source>Search</source><translation>Suchen</translation></message>
<message><source>Connect</source><translation>Verbinden</translation></message>
<message><source>Use the simulated cap</source><translation>Simulierte Haube nutzen</translation></message>
<message><source>Choose a recording</source><translation>Aufnahme wählen</translation></message>
<message><source>Replay</source><translation>Wiedergabe</translation></message>
<message><source>Simulated patient</source><translation>Simulierter Patient</translation></message>
<message><source>A synthetic head with blinks, hum and drifting electrodes.</source><translation>Ein künstlicher Kopf mit Blinzeln, Brummen und driftenden Elektroden.</translation></message>
<message><source>Amplifier, over Lab Streaming Layer</source><translation>Verstärker, über Lab Streaming Layer</translation></message>
<message><source>Start the amplifier's own program and turn on its LSL output, then search.</source><translation>Starten Sie das Programm des Verstärkers, schalten Sie dessen LSL-Ausgabe ein und suchen Sie dann.</translation></message>
<message><source>Amplifier, directly</source><translation>Verstärker, direkt</translation></message>
<message><source>OpenBCI, Unicorn, ANT Neuro, BrainBit, Muse and other BrainFlow boards.</source><translation>OpenBCI, Unicorn, ANT Neuro, BrainBit, Muse und andere BrainFlow-Geräte.</translation></message>
<message><source>A recording</source><translation>Eine Aufnahme</translation></message>
<message><source>Plays a file as if it were live.</source><translation>Spielt eine Datei ab, als wäre sie live.</translation></message>
<message><source>Connected to %1: %2 EEG channels at %3 Hz.</source><translation>Verbunden mit „%T1“: %2 EEG-Kanäle mit %3 Hz.</translation></message>
<message><source>Connecting…</source><translation>Wird verbunden…</translation></message>
<message><source>Choose a source.</source><translation>Wählen Sie eine Quelle.</translation></message>
<message><source>Importing recordings needs none.</source><translation>Zum Importieren von Aufnahmen ist keine nötig.</translation></message>
<message><source>Searching…</source><translation>Suche läuft…</translation></message>
<message><source>Continue</source><translation>Weiter</translation></message>
<message><source>Continue without</source><translation>Ohne Quelle weiter</translation></message>
<message><source>Calibration</source><translation>Kalibrierung</translation></message>
<message><source>Not searched yet</source><translation>Noch nicht gesucht</translation></message>
<message><source>Choose one of %1 found</source><translation>%1 gefunden, bitte wählen</translation></message>
<message><source>None found</source><translation>Nichts gefunden</translation></message>
<message><source>Presented by another program: %1</source><translation>Von einem anderen Programm dargeboten: %T1</translation></message>
<message><source>Presented by this workstation</source><translation>Von diesem Programm dargeboten</translation></message>
<message><source>LSLAPICFG is set, so %1 decides where streams are searched for.</source><translation>LSLAPICFG ist gesetzt, daher bestimmt %1, wo nach Streams gesucht wird.</translation></message>
<message><source>What does this patient's response look like?</source><translation>Wie sieht die Reaktion dieses Patienten aus?</translation></message>
<message><source>Recordings</source><translation>Aufnahmen</translation></message>
<message><source>Train</source><translation>Trainieren</translation></message>
<message><source>Practise</source><translation>Üben</translation></message>
<message><source>Paradigm</source><translation>Paradigma</translation></message>
<message><source>Recordings to learn from</source><translation>Aufnahmen zum Lernen</translation></message>
<message><source>Tick the ones to train on.</source><translation>Haken Sie die Aufnahmen für das Training an.</translation></message>
<message><source>Each training adds a model version and keeps the earlier ones.</source><translation>Jedes Training ergibt eine neue Modellversion; die früheren bleiben erhalten.</translation></message>
<message><source>Import recordings with labelled events, then train on them.</source><translation>Importieren Sie Aufnahmen mit zugeordneten Ereignissen und trainieren Sie dann damit.</translation></message>
<message><source>The other program presents the stimuli.</source><translation>Das andere Programm bietet die Reize dar.</translation></message>
<message><source>Start, press Stop when it has finished, then Train.</source><translation>Starten Sie, drücken Sie „Stopp“, wenn es fertig ist, und dann „Trainieren“.</translation></message>
<message><source>It takes about %1 minutes.</source><translation>Das dauert etwa %1 Minuten.</translation></message>
<message><source>Train on these</source><translation>Damit trainieren</translation></message>
<message><source>Start calibration</source><translation>Kalibrierung starten</translation></message>
<message><source>Patient</source><translation>Patient</translation></message>
<message><source>Needs attention</source><translation>Auffälligkeiten</translation></message>
<message><source>Last talked</source><translation>Zuletzt kommuniziert</translation></message>
<message><source>Accuracy</source><translation>Trefferquote</translation></message>
<message><source>Sessions</source><translation>Sitzungen</translation></message>
<message><source>The system's language</source><translation>Sprache des Systems</translation></message>
<message><source>Deutsch</source><translation>Deutsch</translation></message>
<message><source>Who needs attention?</source><translation>Wer braucht Aufmerksamkeit?</translation></message>
<message><source>Search by name or diagnosis</source><translation>Nach Name oder Diagnose suchen</translation></message>
<message><source>Patients</source><translation>Patienten</translation></message>
<message><source>Take in a file</source><translation>Datei einlesen</translation></message>
<message><source>Back up</source><translation>Sichern</translation></message>
<message><source>Audit trail</source><translation>Protokoll</translation></message>
<message><source>Patients who need attention: %1 of %2.</source><translation>Patienten, die Aufmerksamkeit brauchen: %1 von %2.</translation></message>
<message><source>Nobody is flagged.</source><translation>Niemand ist als auffällig markiert.</translation></message>
<message><source>Show progress</source><translation>Fortschritt zeigen</translation></message>
<message><source>A patient's file or a backup</source><translation>Eine Patientendatei oder eine Sicherung</translation></message>
<message><source>Back up everything, messages included</source><translation>Alles sichern, auch die Nachrichten</translation></message>
<message><source>Time</source><translation>Zeit</translation></message>
<message><source>Speller</source><translation>Schreiben</translation></message>
<message><source>Write and speak</source><translation>Schreiben und sprechen</translation></message>
<message><source>Pick a phrase</source><translation>Einen Satz wählen</translation></message>
<message><source>Call for help</source><translation>Hilfe rufen</translation></message>
<message><source>Play Connect 4</source><translation>Vier gewinnt spielen</translation></message>
<message><source>Take a rest</source><translation>Pause machen</translation></message>
<message><source>Fall asleep</source><translation>Einschlafen</translation></message>
<message><source>What does the patient want to say?</source><translation>Was möchte der Patient sagen?</translation></message>
<message><source>Clear text</source><translation>Entwurf leeren</translation></message>
<message><source>Ask</source><translation>Fragen</translation></message>
<message><source>Check with known answers</source><translation>Mit bekannten Antworten prüfen</translation></message>
<message><source>The simulated patient's wish</source><translation>Wunsch des simulierten Patienten</translation></message>
<message><source>Text to write</source><translation>Zu schreibender Text</translation></message>
<message><source>Phrase to pick</source><translation>Zu wählender Satz</translation></message>
<message><source>Now</source><translation>Jetzt</translation></message>
<message><source>The simulated patient wants to</source><translation>Der simulierte Patient möchte</translation></message>
<message><source>Messages</source><translation>Nachrichten</translation></message>
<message><source>Test the alarm</source><translation>Alarm testen</translation></message>
<message><source>Show the patient</source><translation>Dem Patienten zeigen</translation></message>
<message><source>If they are trying to write, check the electrodes.</source><translation>Falls er zu schreiben versucht, prüfen Sie die Elektroden.</translation></message>
<message><source>Ask back before you act on what is written.</source><translation>Fragen Sie nach, bevor Sie nach dem Geschriebenen handeln.</translation></message>
<message><source>Nothing is written or spoken unless the response is clear.</source><translation>Nur bei einer eindeutigen Reaktion wird etwas geschrieben oder gesprochen.</translation></message>
<message><source>Start communicating</source><translation>Kommunikation starten</translation></message>
<message><source>Yes and no have not been checked in this session.</source><translation>Ja und Nein wurden in dieser Sitzung nicht geprüft.</translation></message>
<message><source>Check before you ask anything important.</source><translation>Prüfen Sie sie, bevor Sie etwas Wichtiges fragen.</translation></message>
<message><source>Is every electrode in contact?</source><translation>Hat jede Elektrode Kontakt?</translation></message>
<message><source>Leave out</source><translation>Weglassen</translation></message>
<message><source>Add gel</source><translation>Gel zugeben</translation></message>
<message><source>Loosen</source><translation>Lockern</translation></message>
<message><source>Measure impedance</source><translation>Impedanz messen</translation></message>
<message><source>Good up to</source><translation>Gut bis</translation></message>
<message><source>Usable up to</source><translation>Brauchbar bis</translation></message>
<message><source>Good to</source><translation>Gut bis</translation></message>
<message><source>usable to</source><translation>brauchbar bis</translation></message>
<message><source>Scale</source><translation>Maßstab</translation></message>
<message><source>%1 µV a row</source><translation>%1 µV je Zeile</translation></message>
<message><source>All</source><translation>Alle</translation></message>
<message><source>%1 at a time</source><translation>Je %1</translation></message>
<message><source>EEG, 1–40 Hz</source><translation>EEG, 1–40 Hz</translation></message>
<message><source>No amplifier is connected.</source><translation>Es ist kein Verstärker verbunden.</translation></message>
<message><source>Go back one step to choose one.</source><translation>Gehen Sie einen Schritt zurück, um einen zu wählen.</translation></message>
<message><source>Listening…</source><translation>Signal wird erfasst…</translation></message>
<message><source>Impedance (kΩ)</source><translation>Impedanz (kΩ)</translation></message>
<message><source>Signal quality</source><translation>Signalqualität</translation></message>
<message><source>Judged from the signal alone.</source><translation>Allein nach dem Signal beurteilt.</translation></message>
<message><source>%1 is good.</source><translation>%1 ist gut.</translation></message>
<message><source>when last measured</source><translation>bei der letzten Messung</translation></message>
<message><source>Impedance %1 kΩ%2.</source><translation>Impedanz %1 kΩ%T2.</translation></message>
<message><source>Does the right thing come out?</source><translation>Kommt das Richtige heraus?</translation></message>
<message><source>Text to copy</source><translation>Text zum Abschreiben</translation></message>
<message><source>Results</source><translation>Ergebnisse</translation></message>
<message><source>Replay recordings</source><translation>Aufnahmen wiedergeben</translation></message>
<message><source>This session</source><translation>Diese Sitzung</translation></message>
<message><source>Leave empty for cued trials</source><translation>Leer lassen für Durchgänge mit Hinweis</translation></message>
<message><source>Replaying %1…</source><translation>%1 wird wiedergegeben…</translation></message>
<message><source>Replay a recording to see what the model reads in it.</source><translation>Geben Sie eine Aufnahme wieder, um zu sehen, was das Modell darin liest.</translation></message>
<message><source>There is no model yet.</source><translation>Es gibt noch kein Modell.</translation></message>
<message><source>Calibrate first.</source><translation>Kalibrieren Sie zuerst.</translation></message>
<message><source>The patient does as cued, so that you both see how well it works.</source><translation>Der Patient folgt den Hinweisen, damit Sie beide sehen, wie gut es funktioniert.</translation></message>
<message><source>Replay it</source><translation>Wiedergeben</translation></message>
<message><source>Start copy spelling</source><translation>Abschreiben starten</translation></message>
<message><source>Screening</source><translation>Screening</translation></message>
<message><source>Communicate</source><translation>Gespräch</translation></message>
<message><source>Who is the patient?</source><translation>Wer ist der Patient?</translation></message>
<message><source>Edit record</source><translation>Akte bearbeiten</translation></message>
<message><source>Other simulations</source><translation>Weitere Simulationen</translation></message>
<message><source>Add a patient</source><translation>Patient anlegen</translation></message>
<message><source>Try the simulated patient</source><translation>Simulierten Patienten ausprobieren</translation></message>
<message><source>Go on from there</source><translation>Dort fortfahren</translation></message>
<message><source>The last session with %1 was cut off.</source><translation>Die letzte Sitzung mit %1 wurde unterbrochen.</translation></message>
<message><source>Its EEG and its text are saved.</source><translation>Ihr EEG und ihr Text sind gespeichert.</translation></message>
<message><source>Change to this patient</source><translation>Zu diesem Patienten wechseln</translation></message>
<message><source>Choose a patient from the list, or add one.</source><translation>Wählen Sie einen Patienten aus der Liste oder legen Sie einen an.</translation></message>
<message><source>Add your first patient.</source><translation>Legen Sie Ihren ersten Patienten an.</translation></message>
<message><source>Or try the simulated one, which needs no hardware.</source><translation>Oder probieren Sie den simulierten aus, der keine Geräte braucht.</translation></message>
<message><source>Last session %1, %2 in all.</source><translation>Letzte Sitzung %1, insgesamt %2.</translation></message>
<message><source>No sessions yet.</source><translation>Noch keine Sitzungen.</translation></message>
<message><source>Model %1 is in use.</source><translation>Modell %1 wird verwendet.</translation></message>
<message><source>Simulated, not a person.</source><translation>Simuliert, kein Mensch.</translation></message>
<message><source>What happens when the caregiver presses Start?</source><translation>Was geschieht, wenn die Pflegeperson Start drückt?</translation></message>
<message><source>Model</source><translation>Modell</translation></message>
<message><source>Fallback</source><translation>Alternative</translation></message>
<message><source>The morning's check</source><translation>Der Morgentest</translation></message>
<message><source>Also adapts the model</source><translation>Passt auch das Modell an</translation></message>
<message><source>Leaves the model as it is</source><translation>Lässt das Modell unverändert</translation></message>
<message><source>Electrodes need attention above</source><translation>Elektroden nachbessern über</translation></message>
<message><source>Remind of a break after</source><translation>An eine Pause erinnern nach</translation></message>
<message><source>Whom to call</source><translation>Wen anrufen</translation></message>
<message><source>The clinic's telephone number</source><translation>Telefonnummer der Klinik</translation></message>
<message><source>Create a desktop shortcut</source><translation>Desktop-Verknüpfung anlegen</translation></message>
<message><source>Open daily use</source><translation>Alltagsbetrieb öffnen</translation></message>
<message><source>End daily use</source><translation>Alltagsbetrieb aufheben</translation></message>
<message><source>How</source><translation>Wie</translation></message>
<message><source>What the patient can open</source><translation>Was der Patient öffnen kann</translation></message>
<message><source>Rest and the call for help are always there.</source><translation>Pause und Hilferuf sind immer verfügbar.</translation></message>
<message><source>Limits</source><translation>Grenzwerte</translation></message>
<message><source>None</source><translation>Keine</translation></message>
<message><source>%1, with %2 electrodes: %3</source><translation>%T1, mit %2 Elektroden: %3</translation></message>
<message><source>Daily use needs a calibration that shows control.</source><translation>Der Alltagsbetrieb braucht eine Kalibrierung, die Kontrolle zeigt.</translation></message>
<message><source>Connect the amplifier that the patient will use, on the Amplifier page.</source><translation>Verbinden Sie auf der Seite „Verstärker“ den Verstärker, den der Patient nutzen wird.</translation></message>
<message><source>Daily use is set up.</source><translation>Der Alltagsbetrieb ist eingerichtet.</translation></message>
<message><source>There is no daily set-up yet.</source><translation>Der Alltagsbetrieb ist noch nicht eingerichtet.</translation></message>
<message><source>Save the set-up</source><translation>Einrichtung speichern</translation></message>
<message><source>Model %1, AUC %2</source><translation>Modell %1, AUC %2</translation></message>
<message><source>Saved.</source><translation>Gespeichert.</translation></message>
<message><source>Daily use on this computer now opens for this patient.</source><translation>Der Alltagsbetrieb auf diesem Computer öffnet sich jetzt für diesen Patienten.</translation></message>
<message><source>The shortcut is in %1.</source><translation>Die Verknüpfung liegt in %1.</translation></message>
<message><source>Run</source><translation>Lauf</translation></message>
<message><source>Length</source><translation>Dauer</translation></message>
<message><source>Outcome</source><translation>Ergebnis</translation></message>
<message><source>How is this patient doing?</source><translation>Wie kommt dieser Patient zurecht?</translation></message>
<message><source>Runs</source><translation>Läufe</translation></message>
<message><source>Models</source><translation>Modelle</translation></message>
<message><source>Model changes and notes</source><translation>Modellwechsel und Notizen</translation></message>
<message><source>Replay this run</source><translation>Diesen Lauf wiedergeben</translation></message>
<message><source>Put this model in use</source><translation>Dieses Modell verwenden</translation></message>
<message><source>Time line</source><translation>Zeitverlauf</translation></message>
<message><source>marks the model in use.</source><translation>markiert das verwendete Modell.</translation></message>
<message><source>Right in use counts the known trials that ran with it.</source><translation>„Richtig im Einsatz“ zählt die damit gelaufenen Durchgänge mit bekanntem Ziel.</translation></message>
<message><source>Model %1 went into use.</source><translation>Modell %1 wurde in Gebrauch genommen.</translation></message>
<message><source>Check the electrodes, and add another calibration run.</source><translation>Prüfen Sie die Elektroden und nehmen Sie einen weiteren Kalibrierlauf auf.</translation></message>
<message><source>Check the electrodes and that the patient is awake and follows the task, then try again.</source><translation>Prüfen Sie die Elektroden und ob der Patient wach ist und der Aufgabe folgt, und versuchen Sie es dann erneut.</translation></message>
<message><source>Does it work for this patient?</source><translation>Funktioniert es bei diesem Patienten?</translation></message>
<message><source>Pictures</source><translation>Bilder</translation></message>
<message><source>The response</source><translation>Die Reaktion</translation></message>
<message><source>The stimuli</source><translation>Die Reize</translation></message>
<message><source>Model version</source><translation>Modellversion</translation></message>
<message><source>Use this model</source><translation>Modell verwenden</translation></message>
<message><source>Adopt %1</source><translation>%T1 übernehmen</translation></message>
<message><source>Use %1 ms for the nine tones</source><translation>%1 ms für die neun Töne verwenden</translation></message>
<message><source>Now calibrate the nine tones at that speed.</source><translation>Kalibrieren Sie jetzt die neun Töne mit diesem Tempo.</translation></message>
<message><source>Choose a speller</source><translation>Schreibverfahren wählen</translation></message>
<message><source>Calibrate again</source><translation>Neu kalibrieren</translation></message>
<message><source>Calibrate</source><translation>Kalibrieren</translation></message>
<message><source>Model %1 (adapted)</source><translation>Modell %1 (angepasst)</translation></message>
<message><source>Model %1</source><translation>Modell %1</translation></message>
<message><source>in use</source><translation>verwendet</translation></message>
<message><source>There is no calibration yet.</source><translation>Es gibt noch keine Kalibrierung.</translation></message>
<message><source>Ask the patient to keep the eyes still, and try again.</source><translation>Bitten Sie den Patienten, die Augen ruhig zu halten, und versuchen Sie es erneut.</translation></message>
<message><source>Slow potentials take weeks to learn: go on with feedback training.</source><translation>Langsame Potenziale zu erlernen dauert Wochen: Fahren Sie mit dem Feedbacktraining fort.</translation></message>
<message><source>Forecast: about %1 characters a minute.</source><translation>Prognose: etwa %1 Zeichen pro Minute.</translation></message>
<message><source>That is with suggested words.</source><translation>Das gilt mit Wortvorschlägen.</translation></message>
<message><source>That is without suggested words.</source><translation>Das gilt ohne Wortvorschläge.</translation></message>
<message><source>Model %1 is the one in use.</source><translation>Verwendet wird Modell %1.</translation></message>
<message><source>Eyes not checked: no channel can tell.</source><translation>Augen nicht geprüft: Kein Kanal gibt darüber Aufschluss.</translation></message>
<message><source>Near the eyes alone: AUC %1.</source><translation>Nur augennahe Kanäle: AUC %1.</translation></message>
<message><source>%1 stimuli in %2 trials</source><translation>%1 Reize in %2 Durchgängen</translation></message>
<message><source>%1 trials</source><translation>%1 Durchgänge</translation></message>
<message><source>%1AUC %2 on held-out trials, %3, from %4 (%5 rejected).</source><translation>%1AUC %2 auf zurückgehaltenen Durchgängen, %3; Grundlage: %T4 (%5 verworfen).</translation></message>
<message><source>Simulated.</source><translation>Simuliert.</translation></message>
<message><source>Real time</source><translation>Echtzeit</translation></message>
<message><source>%1 times as fast</source><translation>%1-mal so schnell</translation></message>
<message><source>Speed</source><translation>Tempo</translation></message>
<message><source>Display and sounds are on at real time only.</source><translation>Anzeige und Klänge laufen nur in Echtzeit.</translation></message>
<message><source>Photosensitive epilepsy has not been ruled out.</source><translation>Eine fotosensible Epilepsie wurde nicht ausgeschlossen.</translation></message>
<message><source>No consent is recorded.</source><translation>Es ist keine Einwilligung erfasst.</translation></message>
<message><source>The run goes on by itself once that is mended.</source><translation>Der Lauf geht von selbst weiter, sobald das behoben ist.</translation></message>
<message><source>The response has faded since calibration.</source><translation>Die Reaktion hat seit der Kalibrierung nachgelassen.</translation></message>
<message><source>Check the electrodes, rest, or calibrate again.</source><translation>Prüfen Sie die Elektroden, machen Sie eine Pause oder kalibrieren Sie neu.</translation></message>
<message><source>%1 late.</source><translation>%T1 verspätet.</translation></message>
<message><source>Last: %1 after %2.</source><translation>Zuletzt: %T1 (%T2).</translation></message>
<message><source>Nothing was chosen last time.</source><translation>Zuletzt wurde nichts gewählt.</translation></message>
<message><source>Green marks the likely ones.</source><translation>Grün markiert die wahrscheinlichen.</translation></message>
<message><source>Works</source><translation>Funktioniert</translation></message>
<message><source>A response</source><translation>Eine Reaktion</translation></message>
<message><source>Done</source><translation>Erledigt</translation></message>
<message><source>Weak</source><translation>Schwach</translation></message>
<message><source>Only the eyes</source><translation>Nur die Augen</translation></message>
<message><source>Nothing found</source><translation>Nichts gefunden</translation></message>
<message><source>Too little data</source><translation>Zu wenig Daten</translation></message>
<message><source>Too noisy</source><translation>Zu verrauscht</translation></message>
<message><source>1: not at all</source><translation>1: gar nicht</translation></message>
<message><source>5: very</source><translation>5: sehr</translation></message>
<message><source>Which brain signal can this patient use?</source><translation>Welches Hirnsignal kann dieser Patient nutzen?</translation></message>
<message><source>Blocks</source><translation>Blöcke</translation></message>
<message><source>Add</source><translation>Hinzufügen</translation></message>
<message><source>A new screening</source><translation>Ein neues Screening</translation></message>
<message><source>Skip</source><translation>Auslassen</translation></message>
<message><source>Earlier</source><translation>Früher</translation></message>
<message><source>Later</source><translation>Später</translation></message>
<message><source>Repeat</source><translation>Wiederholen</translation></message>
<message><source>Read aloud</source><translation>Vorlesen</translation></message>
<message><source>Tiring</source><translation>Ermüdend</translation></message>
<message><source>Clear</source><translation>Verständlich</translation></message>
<message><source>The patient prefers this</source><translation>Vom Patienten bevorzugt</translation></message>
<message><source>Recommendation</source><translation>Empfehlung</translation></message>
<message><source>Include</source><translation>Einbeziehen</translation></message>
<message><source>Part %1 of at most %2.</source><translation>Teil %1 von höchstens %2.</translation></message>
<message><source>Go on with this block</source><translation>Block fortsetzen</translation></message>
<message><source>Start this block</source><translation>Block starten</translation></message>
<message><source>Next block</source><translation>Nächster Block</translation></message>
<message><source>See the recommendation</source><translation>Zur Empfehlung</translation></message>
<message><source>Skipped</source><translation>Ausgelassen</translation></message>
<message><source>Begun</source><translation>Begonnen</translation></message>
<message><source>At most %1 minutes are left in all, with rests.</source><translation>Insgesamt bleiben höchstens %1 Minuten, mit Pausen.</translation></message>
<message><source>The recording with the eyes closed</source><translation>Die Aufnahme mit geschlossenen Augen</translation></message>
<message><source>The recording with the eyes open</source><translation>Die Aufnahme mit offenen Augen</translation></message>
<message><source>Paradigms</source><translation>Paradigmen</translation></message>
<message><source>Next steps</source><translation>Nächste Schritte</translation></message>
<message><source>Present aid</source><translation>Bisherige Hilfe</translation></message>
<message><source>Such as a letter board</source><translation>Etwa eine Buchstabentafel</translation></message>
<message><source>Its speed</source><translation>Deren Tempo</translation></message>
<message><source>characters a minute</source><translation>Zeichen/min</translation></message>
<message><source>Not measured</source><translation>Nicht gemessen</translation></message>
<message><source>Train slow potentials</source><translation>Langsame Potenziale üben</translation></message>
<message><source>Save the report</source><translation>Bericht speichern</translation></message>
<message><source>Screening report</source><translation>Screening-Bericht</translation></message>
<message><source>Go to the summary</source><translation>Zur Übersicht</translation></message>
<message><source>Summary</source><translation>Übersicht</translation></message>
<message><source>Calibrate with this</source><translation>Damit kalibrieren</translation></message>
<message><source>The screening's recordings are ticked.</source><translation>Die Aufnahmen des Screenings sind angehakt.</translation></message>
<message><source>Train on them now, or record more first.</source><translation>Trainieren Sie jetzt damit oder nehmen Sie erst mehr auf.</translation></message>
<message><source>screening report saved</source><translation>Screening-Bericht gespeichert</translation></message>
<message><source>Text</source><translation>Text</translation></message>
<message><source>What was done?</source><translation>Was wurde gemacht?</translation></message>
<message><source>Session</source><translation>Sitzung</translation></message>
<message><source>Note</source><translation>Notiz</translation></message>
<message><source>A note on this session</source><translation>Eine Notiz zu dieser Sitzung</translation></message>
<message><source>Open the patient's folder</source><translation>Patientenordner öffnen</translation></message>
<message><source>Session of %1</source><translation>Sitzung vom %1</translation></message>
<message><source>Finish the session</source><translation>Sitzung beenden</translation></message>
<message><source>%1 with %2 of EEG saved.</source><translation>%T1 mit %2 EEG gespeichert.</translation></message>
<message><source>Nothing has been recorded.</source><translation>Es wurde nichts aufgenommen.</translation></message>
<message><source>%1 (unspoken)</source><translation>%1 (nicht gesprochen)</translation></message>
<message><source>Last impedances: %1 to %2 kΩ.</source><translation>Letzte Impedanzen: %1 bis %2 kΩ.</translation></message>
<message><source>No impedances were measured.</source><translation>Es wurden keine Impedanzen gemessen.</translation></message>
<message><source>left out</source><translation>aus</translation></message>
<message><source>Scalp map</source><translation>Kopfkarte</translation></message>
<message><source>The head from above, with the nose at the top</source><translation>Der Kopf von oben, die Nase zeigt nach oben</translation></message>
<message><source>Channel</source><translation>Kanal</translation></message>
<message><source>Responses</source><translation>Reaktionen</translation></message>
<message><source>Time after the stimulus (ms)</source><translation>Zeit nach dem Reiz (ms)</translation></message>
<message><source>Signed r² by channel and time</source><translation>r² mit Vorzeichen nach Kanal und Zeit</translation></message>
<message><source>Rounds</source><translation>Runden</translation></message>
<message><source>% right</source><translation>% richtig</translation></message>
<message><source>Bit rate</source><translation>Bitrate</translation></message>
<message><source>bits a minute</source><translation>Bit/min</translation></message>
<message><source>Response to a stimulus</source><translation>Reaktion auf einen Reiz</translation></message>
<message><source>Where targets differ (signed r²)</source><translation>Wo Zielreize abweichen (r² mit Vorzeichen)</translation></message>
<message><source>More rounds: surer, but slower</source><translation>Mehr Runden: sicherer, aber langsamer</translation></message>
<message><source>Signed r² on the scalp, in the same colours</source><translation>r² mit Vorzeichen am Kopf, gleiche Farben</translation></message>
<message><source>Estimated</source><translation>Geschätzt</translation></message>
<message><source>Held out</source><translation>Zurückgehalten</translation></message>
<message><source>Eyes alone</source><translation>Nur Augen</translation></message>
<message><source>Spectra</source><translation>Spektren</translation></message>
<message><source>Frequency (Hz)</source><translation>Frequenz (Hz)</translation></message>
<message><source>Change of power</source><translation>Änderung der Leistung</translation></message>
<message><source>Time from the cue (s)</source><translation>Zeit ab dem Hinweis (s)</translation></message>
<message><source>Accuracy by feature</source><translation>Trefferquote nach Merkmal</translation></message>
<message><source>Spectra in the chosen interval</source><translation>Spektren im gewählten Intervall</translation></message>
<message><source>Held-out accuracy by feature</source><translation>Trefferquote nach Merkmal (zurückgehaltene Daten)</translation></message>
<message><source>CSP patterns, and signed r² (red +, blue −)</source><translation>CSP-Muster und r² mit Vorzeichen (rot +, blau −)</translation></message>
<message><source>%1: blue is %2 dB less, red more</source><translation>%T1: Blau ist %2 dB weniger, Rot mehr</translation></message>
<message><source>CSP %1</source><translation>CSP %1</translation></message>
<message><source>ERD r²</source><translation>ERD r²</translation></message>
<message><source>LRP r²</source><translation>LRP r²</translation></message>
<message><source>Hybrid</source><translation>Hybrid</translation></message>
<message><source>Decoder outputs</source><translation>Ausgaben des Decoders</translation></message>
<message><source>Curves</source><translation>Kurven</translation></message>
<message><source>Accuracy, with its 95 % interval</source><translation>Trefferquote mit 95-%-Intervall</translation></message>
<message><source>Writing speed</source><translation>Schreibtempo</translation></message>
<message><source>Bit rate in known trials</source><translation>Bitrate bei bekanntem Ziel</translation></message>
<message><source>Strength of the signal</source><translation>Stärke des Signals</translation></message>
<message><source>Use</source><translation>Nutzung</translation></message>
<message><source>Electrodes</source><translation>Elektroden</translation></message>
<message><source>SD between classes</source><translation>SD zwischen Klassen</translation></message>
<message><source>hours a day</source><translation>Stunden pro Tag</translation></message>
<message><source>mean kΩ</source><translation>kΩ im Mittel</translation></message>
<message><source>Chance</source><translation>Zufall</translation></message>
<message><source>Wolpaw</source><translation>Wolpaw</translation></message>
<message><source>Nykopp</source><translation>Nykopp</translation></message>
<message><source>Mean curves</source><translation>Mittlere Kurven</translation></message>
<message><source>Time from the low tone (s)</source><translation>Zeit ab dem tiefen Ton (s)</translation></message>
<message><source>Correct response rate</source><translation>Anteil richtiger Reaktionen</translation></message>
<message><source>Threshold (µV)</source><translation>Schwelle (µV)</translation></message>
<message><source>Methods</source><translation>Methoden</translation></message>
<message><source>Mean curve of each task</source><translation>Mittlere Kurve je Aufgabe</translation></message>
<message><source>Correct responses by threshold, mixed filter</source><translation>Richtige Reaktionen nach Schwelle, Mischfilter</translation></message>
<message><source>The six methods on held-out trials</source><translation>Die sechs Methoden auf zurückgehaltenen Durchgängen</translation></message>
<message><source>Negativity (reject)</source><translation>Negativierung (ablehnen)</translation></message>
<message><source>Positivity (select)</source><translation>Positivierung (wählen)</translation></message>
<message><source>Total</source><translation>Gesamt</translation></message>
<message><source>Live traces</source><translation>Live-Kurven</translation></message>
<message><source>Time (s)</source><translation>Zeit (s)</translation></message>
<message><source>Spectrum</source><translation>Spektrum</translation></message>
<message><source>Median of all</source><translation>Median aller Kanäle</translation></message>
<message><source>Regularization profile</source><translation>Regularisierungsprofil</translation></message>
<message><source>Lends to it (%)</source><translation>Trägt dazu bei (%)</translation></message>
<message><source>Confusions</source><translation>Verwechslungen</translation></message>
<message><source>Best rival (% of rounds)</source><translation>Stärkster Rivale (% der Runden)</translation></message>
<message><source>Ranks</source><translation>Ränge</translation></message>
<message><source>Rank of the target</source><translation>Rang des Zielreizes</translation></message>
<message><source>% of trials, at or above</source><translation>% der Durchgänge, so gut oder besser</translation></message>
<message><source>Speeds</source><translation>Tempi</translation></message>
<message><source>Time from tone to tone (ms)</source><translation>Zeit von Ton zu Ton (ms)</translation></message>
<message><source>Simulated bits a minute</source><translation>Simulierte Bit/min</translation></message>
<message><source>Which responses are alike</source><translation>Ähnliche Reaktionen</translation></message>
<message><source>Which sounds are confused</source><translation>Verwechselte Klänge</translation></message>
<message><source>How near the top</source><translation>Wie nah an der Spitze</translation></message>
<message><source>The best speed</source><translation>Das beste Tempo</translation></message>
<message><source>Nine keys, simulated from the held-out scores at each speed.</source><translation>Neun Tasten, simuliert aus den zurückgehaltenen Werten je Tempo.</translation></message>
<message><source>The best of several owes something to luck, and neighbours often differ by chance.</source><translation>Beim besten von mehreren spielt Glück mit, und Nachbarn unterscheiden sich oft nur zufällig.</translation></message>
<message><source>Held-out AUC %1 with a mean for each (RSLDA), %2 with one for all.</source><translation>AUC auf zurückgehaltenen Daten: %1 mit je einem Mittelwert (RSLDA), %2 mit einem für alle.</translation></message>
<message><source>%1 for %2</source><translation>%1 statt %2</translation></message>
<message><source>Taken for the target more often than by chance (×): %1.</source><translation>Öfter als zufällig für den Zielreiz gehalten (×): %T1.</translation></message>
<message><source>No sound is taken for another more often than by chance.</source><translation>Kein Klang wird öfter als zufällig für einen anderen gehalten.</translation></message>
<message><source>Scalp maps</source><translation>Kopfkarten</translation></message>
<message><source>These channels have no known places on the scalp.</source><translation>Die Lage dieser Kanäle am Kopf ist unbekannt.</translation></message>
<message><source>Nothing here was measured on anyone.</source><translation>Nichts hiervon wurde an einem Menschen gemessen.</translation></message>
<message><source>Made on %1 by BCI Workstation.</source><translation>Erstellt am %1 mit BCI Workstation.</translation></message>
<message><source>Not a certified medical device.</source><translation>Kein zertifiziertes Medizinprodukt.</translation></message>
<message><source>Progress report</source><translation>Fortschrittsbericht</translation></message>
<message><source>Accuracy and bit rates come only from trials whose target was known, and a trial that chose nothing counts as wrong.</source><translation>Trefferquote und Bitraten stammen nur aus Durchgängen mit bekanntem Ziel; ein Durchgang ohne Auswahl zählt als falsch.</translation></message>
<message><source>Writing speed counts the characters that were not undone; nobody but the patient knows whether they were right.</source><translation>Das Schreibtempo zählt die Zeichen, die nicht zurückgenommen wurden; ob sie richtig waren, weiß nur der Patient.</translation></message>
<message><source>Model changes</source><translation>Modellwechsel</translation></message>
<message><source>The patient's messages</source><translation>Nachrichten des Patienten</translation></message>
<message><source>Characters a minute</source><translation>Zeichen pro Minute</translation></message>
<message><source>Why</source><translation>Warum</translation></message>
<message><source>The patient's view</source><translation>Sicht des Patienten</translation></message>
<message><source>Present aid: %1</source><translation>Bisherige Hilfe: %1</translation></message>
<message><source>As entered by the clinician.</source><translation>Wie vom Fachpersonal eingetragen.</translation></message>
<message><source>Begun on %1.</source><translation>Begonnen am %1.</translation></message>
<message><source>What was tried</source><translation>Was versucht wurde</translation></message>
<message><source>Block</source><translation>Block</translation></message>
<message><source>Finding</source><translation>Befund</translation></message>
<message><source>Method</source><translation>Methode</translation></message>
<message><source>Every figure comes from trials that the decoder had not seen.</source><translation>Jede Zahl stammt aus Durchgängen, die der Decoder nicht gesehen hatte.</translation></message>
<message><source>The error rate of %1 is shared among %2 tests, and within each among its looks.</source><translation>Die Irrtumswahrscheinlichkeit von %1 verteilt sich auf %2 Tests und in jedem auf dessen Zwischenauswertungen.</translation></message>
<message><source>Rates are forecasts, not measurements: the real speller was fed scores with the measured AUC.</source><translation>Die Tempi sind Prognosen, keine Messungen: Das echte Schreibverfahren erhielt Werte mit der gemessenen AUC.</translation></message>
<message><source>Their range goes with the 90 % interval of that AUC.</source><translation>Ihre Spanne entspricht dem 90-%-Intervall dieser AUC.</translation></message>
<message><source>A screening that finds nothing is no evidence that the patient is unaware.</source><translation>Ein Screening, das nichts findet, ist kein Beleg dafür, dass der Patient kein Bewusstsein hat.</translation></message>
<message><source>Acknowledge</source><translation>Bestätigen</translation></message>
<message><source>CALL FOR HELP</source><translation>HILFERUF</translation></message>
<message><source>The patient cannot call for help</source><translation>Der Patient kann nicht um Hilfe rufen</translation></message>
<message><source>Amplifier</source><translation>Verstärker</translation></message>
<message><source>Result</source><translation>Ergebnis</translation></message>
<message><source>Daily set-up</source><translation>Alltagsbetrieb</translation></message>
<message><source>Next</source><translation>Weiter</translation></message>
<message><source>Stop</source><translation>Stopp</translation></message>
<message><source>Not a certified medical device</source><translation>Kein zertifiziertes Medizinprodukt</translation></message>
<message><source>No patient chosen</source><translation>Kein Patient gewählt</translation></message>
<message><source>%1 is running</source><translation>%T1 läuft</translation></message>
<message><source>%1 has no labelled trials of this kind; %2.</source><translation>%1 hat keine zugeordneten Durchgänge dieser Art; %T2.</translation></message>
<message><source>Choose at least one recording to train on.</source><translation>Wählen Sie mindestens eine Aufnahme für das Training.</translation></message>
<message><source>%1 holds the same EEG as %2; use only one of them.</source><translation>%1 enthält dasselbe EEG wie %2; verwenden Sie nur eine der beiden Aufnahmen.</translation></message>
<message><source>%1: there is no EEG channel in use that every recording has.</source><translation>%1: Kein verwendeter EEG-Kanal ist in allen Aufnahmen vorhanden.</translation></message>
<message><source>Not in every recording, and so not used: %1.</source><translation>Nicht in jeder Aufnahme vorhanden und daher nicht verwendet: %1.</translation></message>
<message><source>The model's files (%1) are missing or damaged.</source><translation>Die Dateien des Modells (%1) fehlen oder sind beschädigt.</translation></message>
<message><source>Train again from the recordings.</source><translation>Trainieren Sie mit den Aufnahmen neu.</translation></message>
<message><source>%1 has no stimuli labelled target or nontarget; %2.</source><translation>%1 hat keine als target oder nontarget gekennzeichneten Reize; %T2.</translation></message>
<message><source>Control takes at least %1 letters to show, and there were %2.</source><translation>Kontrolle lässt sich erst mit mindestens %1 Buchstaben zeigen, und es waren %2.</translation></message>
<message><source>Flat, and so ignored: %1.</source><translation>Ohne Signal und daher ignoriert: %1.</translation></message>
<message><source>%1 of the stimuli were lost to artefacts.</source><translation>%1 der Reize gingen durch Artefakte verloren.</translation></message>
<message><source>Check the electrodes.</source><translation>Prüfen Sie die Elektroden.</translation></message>
<message><source>%1, plus RSLDA</source><translation>%T1, dazu RSLDA</translation></message>
<message><source>%1, with the eyes taken out by %2</source><translation>%T1, Augen herausgerechnet durch %T2</translation></message>
<message><source>%1: a mastoid reference needs M1 and M2, A1 and A2, or TP9 and TP10.</source><translation>%1: Eine Mastoid-Referenz braucht M1 und M2, A1 und A2 oder TP9 und TP10.</translation></message>
<message><source>%1: there is no EEG channel in use beside the mastoids.</source><translation>%1: Außer den Mastoiden wird kein EEG-Kanal verwendet.</translation></message>
<message><source>too little data, with %1 targets and %2 non-targets free of artefacts where at least %3 of each are needed.</source><translation>Zu wenig Daten: %1 Zielreize und %2 Nicht-Zielreize sind frei von Artefakten, nötig sind jeweils mindestens %3.</translation></message>
<message><source>%1 has no labelled trials to train on; %2, whose meaning --classes can give.</source><translation>%1 hat keine zugeordneten Durchgänge für das Training; %T2 (die Bedeutung lässt sich mit --classes angeben).</translation></message>
<message><source>left hand</source><translation>linke Hand</translation></message>
<message><source>right hand</source><translation>rechte Hand</translation></message>
<message><source>Band power</source><translation>Die Bandleistung</translation></message>
<message><source>The slow potential</source><translation>Das langsame Potenzial</translation></message>
<message><source>The hybrid</source><translation>Der Hybrid</translation></message>
<message><source>The interval set by hand ends after these trials do, at %1 s.</source><translation>Das von Hand gesetzte Intervall endet später als diese Durchgänge, die bei %1 s enden.</translation></message>
<message><source>Choices made by hand are not cross-validated; confirm them in a copy block.</source><translation>Von Hand Gewähltes ist nicht kreuzvalidiert; bestätigen Sie es in einem Vorgabeblock.</translation></message>
<message><source>%1: too little data, with %2 where two classes need %3 each.</source><translation>%1: Zu wenig Daten (%2); zwei Klassen brauchen jeweils %3.</translation></message>
<message><source>The eyes follow the cue, so band power is used and the slow potentials are not.</source><translation>Die Augen folgen dem Hinweis, daher wird die Bandleistung verwendet und nicht die langsamen Potenziale.</translation></message>
<message><source>Motor imagery works, %1 against %2</source><translation>Die Bewegungsvorstellung funktioniert, %T1 gegen %T2</translation></message>
<message><source>%1 drives.</source><translation>%T1 steuert.</translation></message>
<message><source>ERD: %1–%2 Hz, %3–%4 s</source><translation>ERD: %1–%2 Hz, %3–%4 s</translation></message>
<message><source>Threshold</source><translation>Schwelle</translation></message>
<message><source>Mixed filter</source><translation>Mischfilter</translation></message>
<message><source>Wavelet LDA</source><translation>Wavelet-LDA</translation></message>
<message><source>Wavelet ZDA</source><translation>Wavelet-ZDA</translation></message>
<message><source>%1: too little data.</source><translation>%1: Zu wenig Daten.</translation></message>
<message><source>Each task needs %1 valid trials.</source><translation>Jede Aufgabe braucht %1 gültige Durchgänge.</translation></message>
<message><source>The amplifier's high-pass filter removes slow shifts.</source><translation>Der Hochpassfilter des Verstärkers entfernt langsame Verschiebungen.</translation></message>
<message><source>Set it to 0.1 Hz or lower.</source><translation>Stellen Sie ihn auf 0.1 Hz oder niedriger.</translation></message>
<message><source>Slow potentials work</source><translation>Die langsamen Potenziale funktionieren</translation></message>
<message><source>%1 has only channels near the eyes; slow potentials need Cz.</source><translation>%1 hat nur augennahe Kanäle; langsame Potenziale brauchen Cz.</translation></message>
<message><source>There is no Cz, so %1 is used.</source><translation>Cz fehlt, daher wird %1 verwendet.</translation></message>
<message><source>The eyes explain this result, so it is no evidence of control by the brain.</source><translation>Die Augen erklären dieses Ergebnis, es ist daher kein Beleg für eine Kontrolle durch das Gehirn.</translation></message>
<message><source>There is a response, but it is too weak or too uncertain to spell with.</source><translation>Es gibt eine Reaktion, aber sie ist zu schwach oder zu unsicher, um damit zu schreiben.</translation></message>
<message><source>The eyes were not checked: no channel here can tell.</source><translation>Die Augen wurden nicht geprüft: Kein Kanal hier gibt darüber Aufschluss.</translation></message>
<message><source>The rare tone evokes a clear response.</source><translation>Der seltene Ton löst eine deutliche Reaktion aus.</translation></message>
<message><source>Whether the patient can choose with it shows in a speller's calibration.</source><translation>Ob der Patient damit auswählen kann, zeigt die Kalibrierung eines Schreibverfahrens.</translation></message>
<message><source>%1: about %2 in 10 trials are right.</source><translation>%T1: Etwa %2 von 10 Durchgängen sind richtig.</translation></message>
<message><source>No reliable response was found this time.</source><translation>Diesmal wurde keine verlässliche Reaktion gefunden.</translation></message>
<message><source>That says nothing about the patient's awareness.</source><translation>Das sagt nichts über das Bewusstsein des Patienten aus.</translation></message>
<message><source>The %1 works:</source><translation>Das Paradigma „%T1“ funktioniert:</translation></message>
<message><source>The response is clear: in a matrix,</source><translation>Die Reaktion ist deutlich. Für eine Matrix gilt:</translation></message>
<message><source>%1 about %2 in 10 %3 should be right after %4 %5.</source><translation>%T1 Etwa %2 von 10 %T3 dürften nach %4 %T5 richtig sein.</translation></message>
<message><source>%1 is damaged; delete it and set the channel maps again.</source><translation>%1 ist beschädigt; löschen Sie die Datei und legen Sie die Kanalbelegungen neu fest.</translation></message>
<message><source>A PIN needs at least four characters.</source><translation>Eine PIN braucht mindestens vier Zeichen.</translation></message>
<message><source>PIN set</source><translation>PIN gesetzt</translation></message>
<message><source>PIN removed</source><translation>PIN entfernt</translation></message>
<message><source>The PIN's file cannot be read.</source><translation>Die PIN-Datei lässt sich nicht lesen.</translation></message>
<message><source>The manual says how to reset it.</source><translation>Im Handbuch steht, wie sie zurückgesetzt wird.</translation></message>
<message><source>Too many wrong tries.</source><translation>Zu viele Fehlversuche.</translation></message>
<message><source>Wait %1 s.</source><translation>Warten Sie %1 s.</translation></message>
<message><source>PIN entered</source><translation>PIN eingegeben</translation></message>
<message><source>wrong PIN</source><translation>falsche PIN</translation></message>
<message><source>That is not the PIN.</source><translation>Das ist nicht die PIN.</translation></message>
<message><source>%1 is flat: check its cable and add gel.</source><translation>%1 ist ohne Signal: Kabel prüfen und Gel zugeben.</translation></message>
<message><source>%1 is at the amplifier's limit: reseat it and let it settle.</source><translation>%1 übersteuert den Verstärker: neu aufsetzen und zur Ruhe kommen lassen.</translation></message>
<message><source>%1 picks up mains hum: add gel, and move power cables away.</source><translation>%1 fängt Netzbrummen ein: Gel zugeben und Stromkabel weiter weg legen.</translation></message>
<message><source>%1 is noisy: reseat it, and check for tense muscles.</source><translation>%1 rauscht: neu aufsetzen und auf angespannte Muskeln achten.</translation></message>
<message><source>%1 is drifting: wait a minute, and check for sweat or a pulling cable.</source><translation>%1 driftet: eine Minute warten und auf Schweiß oder Zug am Kabel achten.</translation></message>
<message><source>%1 has no contact: add gel.</source><translation>%1 hat keinen Kontakt: Gel zugeben.</translation></message>
<message><source>%1 has poor contact: add gel.</source><translation>%1 hat schlechten Kontakt: Gel zugeben.</translation></message>
<message><source>%1 could be better: part the hair and work the gel in.</source><translation>%1 könnte besser sein: Haare scheiteln und das Gel einarbeiten.</translation></message>
<message><source>Every electrode is left out.</source><translation>Alle Elektroden sind weggelassen.</translation></message>
<message><source>All %1 electrodes in use have good contact.</source><translation>Alle %1 verwendeten Elektroden haben guten Kontakt.</translation></message>
<message><source>The electrode has good contact.</source><translation>Die Elektrode hat guten Kontakt.</translation></message>
<message><source>No electrode has good contact: check the reference and the ground first.</source><translation>Keine Elektrode hat guten Kontakt: Prüfen Sie zuerst Referenz und Erdung.</translation></message>
<message><source>Too many electrodes have no contact.</source><translation>Zu viele Elektroden haben keinen Kontakt.</translation></message>
<message><source>Check the ear clips and the cap's plug first.</source><translation>Prüfen Sie zuerst die Ohrclips und den Stecker der Haube.</translation></message>
<message><source>This way of talking has not been set up yet.</source><translation>Dieser Weg der Verständigung ist noch nicht eingerichtet.</translation></message>
<message><source>It goes on by itself once that is mended.</source><translation>Es geht von selbst weiter, sobald das behoben ist.</translation></message>
<message><source>An electrode has come loose: %1.</source><translation>Eine Elektrode hat sich gelöst: %1.</translation></message>
<message><source>The answers are getting weaker.</source><translation>Die Antworten werden schwächer.</translation></message>
<message><source>The patient may be tired: ask about a break.</source><translation>Der Patient ist vielleicht müde: Fragen Sie, ob er eine Pause möchte.</translation></message>
<message><source>The patient has been at it for a long time.</source><translation>Der Patient ist schon lange dabei.</translation></message>
<message><source>Ask about a break.</source><translation>Fragen Sie, ob er eine Pause möchte.</translation></message>
<message><source>The program has had a fault.</source><translation>Das Programm hatte eine Störung.</translation></message>
<message><source>What was written is saved.</source><translation>Das Geschriebene ist gespeichert.</translation></message>
<message><source>Press Start.</source><translation>Drücken Sie Start.</translation></message>
<message><source>The cap does not answer.</source><translation>Die Haube antwortet nicht.</translation></message>
<message><source>Is it switched on and plugged in?</source><translation>Ist sie eingeschaltet und angeschlossen?</translation></message>
<message><source>It was stopped.</source><translation>Es wurde gestoppt.</translation></message>
<message><source>Only %1 of %2 answers came out right, so words might not be the patient's own.</source><translation>Nur %1 von %2 Antworten waren richtig, daher wären die Wörter vielleicht nicht die des Patienten.</translation></message>
<message><source>It does not work without %1.</source><translation>Ohne %1 funktioniert es nicht.</translation></message>
<message><source>Getting ready</source><translation>Vorbereitung</translation></message>
<message><source>The fallback's model in use does not show control.</source><translation>Das verwendete Modell der Alternative zeigt keine Kontrolle.</translation></message>
<message><source>Model %1 needs %2, which this cap does not use.</source><translation>Modell %1 braucht %2, was diese Haube nicht verwendet.</translation></message>
<message><source>Free use opens once copy spelling reaches %1 right turns.</source><translation>Die freie Nutzung wird möglich, sobald beim Abschreiben %1 der Schritte richtig sind.</translation></message>
<message><source>Writing</source><translation>Schreiben</translation></message>
<message><source>Allow at least one way to communicate.</source><translation>Erlauben Sie mindestens einen Weg der Verständigung.</translation></message>
<message><source>The fallback must be another paradigm.</source><translation>Die Alternative muss ein anderes Paradigma sein.</translation></message>
<message><source>The amplifier sends no signal.</source><translation>Der Verstärker sendet kein Signal.</translation></message>
<message><source>The computer was asleep.</source><translation>Der Computer war im Ruhezustand.</translation></message>
<message><source>Paused by hand.</source><translation>Von Hand angehalten.</translation></message>
<message><source>Importing</source><translation>Import</translation></message>
<message><source>Reading the n-grams</source><translation>Einlesen der N-Gramme</translation></message>
<message><source>Reading the sounds</source><translation>Einlesen der Klänge</translation></message>
<message><source>Training</source><translation>Training</translation></message>
<message><source>Adapting</source><translation>Anpassung</translation></message>
<message><source>Analysing</source><translation>Auswertung</translation></message>
<message><source>Saving</source><translation>Speichern</translation></message>
<message><source>Reading the file</source><translation>Einlesen der Datei</translation></message>
<message><source>Exporting</source><translation>Export</translation></message>
<message><source>%1 was stopped.</source><translation>Der Vorgang „%T1“ wurde gestoppt.</translation></message>
<message><source>The recordings are kept.</source><translation>Die Aufnahmen bleiben erhalten.</translation></message>
<message><source>%1 failed unexpectedly (%2).</source><translation>Der Vorgang „%T1“ ist unerwartet fehlgeschlagen (%2).</translation></message>
<message><source>%1: mostly flat: %2.</source><translation>%1: Überwiegend ohne Signal: %2.</translation></message>
<message><source>The model was trained on %1, so this result flatters it.</source><translation>Das Modell wurde mit %1 trainiert, daher fällt dieses Ergebnis zu günstig aus.</translation></message>
<message><source>%1 could not be read (%2).</source><translation>%1 konnte nicht gelesen werden (%2).</translation></message>
<message><source>%1 has no events labelled %2; %3.</source><translation>%1 hat keine als %2 gekennzeichneten Ereignisse; %T3.</translation></message>
<message><source>Choose the fitting paradigm, or say what they mean under Settings, General.</source><translation>Wählen Sie das passende Paradigma oder geben Sie ihre Bedeutung unter „Einstellungen“, „Allgemein“ an.</translation></message>
<message><source>%1 was not recorded with the stimuli of the %2, so it says nothing of it.</source><translation>%1 wurde nicht mit den Reizen dieses Verfahrens (%T2) aufgenommen und sagt darüber nichts aus.</translation></message>
<message><source>%1 has already been imported, as %2.</source><translation>%1 wurde bereits importiert, als %2.</translation></message>
<message><source>The %1 run of %2</source><translation>Der Lauf (%T1) vom %2</translation></message>
<message><source>%1 has no events of type %2 to replay; %3.</source><translation>%1 hat keine Ereignisse vom Typ %2 zum Wiedergeben; %T3.</translation></message>
<message><source>%1 needs both targets and non-targets for a forecast.</source><translation>%1 braucht für eine Prognose sowohl Zielreize als auch Nicht-Zielreize.</translation></message>
<message><source>There is no model to adapt.</source><translation>Es gibt kein Modell zum Anpassen.</translation></message>
<message><source>Model %1 has learnt from this run.</source><translation>Modell %1 hat aus diesem Lauf gelernt.</translation></message>
<message><source>The Result page can undo that.</source><translation>Auf der Seite „Ergebnis“ lässt sich das rückgängig machen.</translation></message>
<message><source>Learning from this run made the model worse, so model %1 stays in use.</source><translation>Das Lernen aus diesem Lauf hat das Modell verschlechtert, daher wird weiter Modell %1 verwendet.</translation></message>
<message><source>Today's first run is now the reference, as model %1.</source><translation>Der heutige erste Lauf ist jetzt die Referenz, als Modell %1.</translation></message>
<message><source>Today's first run showed no control.</source><translation>Der heutige erste Lauf zeigte keine Kontrolle.</translation></message>
<message><source>Go on with feedback training.</source><translation>Fahren Sie mit dem Feedbacktraining fort.</translation></message>
<message><source>The run stopped because it could not be saved: %1.</source><translation>Der Lauf wurde gestoppt, weil er nicht gespeichert werden konnte: %1.</translation></message>
<message><source>Check the disk's free space.</source><translation>Prüfen Sie den freien Platz auf der Festplatte.</translation></message>
<message><source>Start communicating first.</source><translation>Starten Sie zuerst die Kommunikation.</translation></message>
<message><source>A run is under way.</source><translation>Ein Lauf ist im Gange.</translation></message>
<message><source>Stop it first.</source><translation>Stoppen Sie ihn zuerst.</translation></message>
<message><source>Sensor</source><translation>Sensor</translation></message>
<message><source>What the model has learnt could not be saved: %1.</source><translation>Was das Modell gelernt hat, konnte nicht gespeichert werden: %1.</translation></message>
<message><source>The engine stopped unexpectedly.</source><translation>Die Signalverarbeitung wurde unerwartet beendet.</translation></message>
<message><source>What it had recorded is kept.</source><translation>Was sie aufgenommen hatte, bleibt erhalten.</translation></message>
<message><source>Connect the amplifier again.</source><translation>Verbinden Sie den Verstärker erneut.</translation></message>
<message><source>The patient's monitor is unplugged.</source><translation>Der Monitor des Patienten ist nicht angeschlossen.</translation></message>
<message><source>The patient display is not showing.</source><translation>Die Anzeige des Patienten ist nicht zu sehen.</translation></message>
<message><source>The patient display was closed, so the run stopped.</source><translation>Die Anzeige des Patienten wurde geschlossen, daher wurde der Lauf gestoppt.</translation></message>
<message><source>The sound stopped unexpectedly.</source><translation>Der Ton ist unerwartet ausgefallen.</translation></message>
<message><source>No sounds of your own have been imported.</source><translation>Es wurden keine eigenen Klänge importiert.</translation></message>
<message><source>Do that under Settings, Sounds.</source><translation>Das geht unter „Einstellungen“, „Klänge“.</translation></message>
<message><source>'%1' has one channel, and these sounds need left and right.</source><translation>„%1“ hat nur einen Kanal, und diese Klänge brauchen links und rechts.</translation></message>
<message><source>There is no sound: '%1' is not plugged in.</source><translation>Es gibt keinen Ton: „%1“ ist nicht angeschlossen.</translation></message>
<message><source>'%1' is not plugged in, so messages and the alarm use the system's own output.</source><translation>„%1“ ist nicht angeschlossen; Nachrichten und Alarm nutzen deshalb die Ausgabe des Systems.</translation></message>
<message><source>Stimuli and alarm share one output.</source><translation>Reize und Alarm teilen sich einen Ausgang.</translation></message>
<message><source>If that is the headphones, the room will not hear a call for help.</source><translation>Wenn das der Kopfhörer ist, wird ein Hilferuf im Raum nicht gehört.</translation></message>
<message><source>Messages and the alarm are only shown.</source><translation>Nachrichten und Alarm werden nur angezeigt.</translation></message>
<message><source>The sound is not steady yet.</source><translation>Der Ton läuft noch nicht stabil.</translation></message>
<message><source>%1 is now the dictionary, with %2 words.</source><translation>%1 ist jetzt das Wörterbuch, mit %2 Wörtern.</translation></message>
<message><source>%1 holds %2, where a spreadsheet took a cell for a formula.</source><translation>%1 enthält %2; dort hat eine Tabellenkalkulation ein Feld für eine Formel gehalten.</translation></message>
<message><source>Choose nine sound files, for keys 1 to 9 in the order of their names, not %1.</source><translation>Wählen Sie neun Klangdateien, nicht %1; sie gelten in der Reihenfolge ihrer Namen für die Tasten 1 bis 9.</translation></message>
<message><source>Keys 1 to 9 now play %1.</source><translation>Die Tasten 1 bis 9 spielen jetzt %1.</translation></message>
<message><source>Calibrate with them before use.</source><translation>Kalibrieren Sie damit vor der Nutzung.</translation></message>
<message><source>%1 is not empty.</source><translation>%1 ist nicht leer.</translation></message>
<message><source>Choose a new folder.</source><translation>Wählen Sie einen neuen Ordner.</translation></message>
<message><source>Consent has been withdrawn, so no recordings are exported.</source><translation>Die Einwilligung wurde widerrufen, daher werden keine Aufnahmen exportiert.</translation></message>
<message><source>There are no recordings to export.</source><translation>Es gibt keine Aufnahmen zum Exportieren.</translation></message>
<message><source>BIDS exported with free use</source><translation>BIDS mit freier Nutzung exportiert</translation></message>
<message><source>BIDS exported</source><translation>BIDS exportiert</translation></message>
<message><source>Recordings saved in %1: %2, as sub-%3.</source><translation>In %1 gespeicherte Aufnahmen: %2, als sub-%3.</translation></message>
<message><source>Evoked response</source><translation>Evozierte Reaktion</translation></message>
<message><source>Slow potential</source><translation>Langsames Potenzial</translation></message>
<message><source>Model %1, adapted, went into use.</source><translation>Modell %1, angepasst, wurde in Gebrauch genommen.</translation></message>
<message><source>Accuracy has fallen from %1 to %2.</source><translation>Die Trefferquote ist von %1 auf %2 gefallen.</translation></message>
<message><source>The electrodes have worsened from %1 to %2 kΩ.</source><translation>Die Elektroden haben sich von %1 auf %2 kΩ verschlechtert.</translation></message>
<message><source>Has not talked for %1 days.</source><translation>Hat seit %1 Tagen nicht kommuniziert.</translation></message>
<message><source>The EEG of this run is not on this computer.</source><translation>Das EEG dieses Laufs liegt nicht auf diesem Computer.</translation></message>
<message><source>Trials right</source><translation>Richtig</translation></message>
<message><source>Comfort</source><translation>Komfort</translation></message>
<message><source>Trained</source><translation>Trainiert</translation></message>
<message><source>Verdict</source><translation>Urteil</translation></message>
<message><source>Held-out AUC</source><translation>Test-AUC</translation></message>
<message><source>Right in use</source><translation>Richtig im Einsatz</translation></message>
<message><source>There are no trials with known targets yet, so there is no accuracy to show.</source><translation>Es gibt noch keine Durchgänge mit bekanntem Ziel und daher keine Trefferquote.</translation></message>
<message><source>Lately %1 of %2 known trials were right (%3 to %4).</source><translation>Zuletzt waren %1 von %2 Durchgängen mit bekanntem Ziel richtig (%3 bis %4).</translation></message>
<message><source>%1 min</source><translation>%1 min</translation></message>
<message><source>%1 before adapting</source><translation>%1 vor der Anpassung</translation></message>
<message><source>%1, without %2</source><translation>%1, ohne %2</translation></message>
<message><source>The model learnt from stimuli every %1 ms, not %2 ms.</source><translation>Das Modell hat mit Reizen alle %1 ms gelernt, nicht alle %2 ms.</translation></message>
<message><source>This stopping rule also writes while the patient is not attending.</source><translation>Diese Stoppregel schreibt auch, wenn der Patient nicht aufmerksam ist.</translation></message>
<message><source>Ask the patient to silently count each flash of the marked letter.</source><translation>Bitten Sie den Patienten, jedes Aufleuchten des markierten Buchstabens still mitzuzählen.</translation></message>
<message><source>The sounds have changed since this model was trained.</source><translation>Die Klänge wurden seit dem Training dieses Modells geändert.</translation></message>
<message><source>Calibrate again, or change them back.</source><translation>Kalibrieren Sie neu oder nehmen Sie die Änderung zurück.</translation></message>
<message><source>nine-tone speller</source><translation>Neun Töne</translation></message>
<message><source>By ear: nine tones (PASS2D)</source><translation>Hören: neun Töne (PASS2D)</translation></message>
<message><source>Ask the patient to silently count the cued sound, and to ignore the other eight.</source><translation>Bitten Sie den Patienten, den vorgegebenen Klang still zu zählen und nicht auf die anderen acht zu achten.</translation></message>
<message><source>spoken alphabet</source><translation>Gesprochenes Alphabet</translation></message>
<message><source>By ear: alphabet (CharStreamer)</source><translation>Hören: Alphabet (CharStreamer)</translation></message>
<message><source>Ask the patient to follow one voice, and to attend each time that it says the cued letter.</source><translation>Bitten Sie den Patienten, einer Stimme zu folgen und jedes Mal aufzumerken, wenn sie den vorgegebenen Buchstaben sagt.</translation></message>
<message><source>Morse speller</source><translation>Morsen</translation></message>
<message><source>By ear: Morse</source><translation>Hören: Morsen</translation></message>
<message><source>Morse has no code for '%1'.</source><translation>Für „%1“ gibt es kein Morsezeichen.</translation></message>
<message><source>Ask the patient to count the odd tones: high stream for a dot, low for a dash, none for a gap.</source><translation>Bitten Sie den Patienten, die abweichenden Töne zu zählen: in der hohen Folge für einen Punkt, in der tiefen für einen Strich, in keiner für eine Lücke.</translation></message>
<message><source>spoken yes and no</source><translation>Gesprochenes Ja und Nein</translation></message>
<message><source>By ear: spoken yes and no</source><translation>Hören: gesprochenes Ja und Nein</translation></message>
<message><source>Ask the patient to silently count the cued word, and to ignore the others.</source><translation>Bitten Sie den Patienten, das vorgegebene Wort still zu zählen und nicht auf die anderen zu achten.</translation></message>
<message><source>auditory oddball</source><translation>Akustischer Oddball</translation></message>
<message><source>By ear: oddball, to find the best speed</source><translation>Hören: Oddball, für das beste Tempo</translation></message>
<message><source>Ask the patient to silently count the rare high tones.</source><translation>Bitten Sie den Patienten, die seltenen hohen Töne still zu zählen.</translation></message>
<message><source>The speed changes from trial to trial.</source><translation>Das Tempo wechselt von Durchgang zu Durchgang.</translation></message>
<message><source>motor imagery</source><translation>Bewegungsvorstellung</translation></message>
<message><source>Motor imagery</source><translation>Bewegungsvorstellung</translation></message>
<message><source>Start copy block</source><translation>Vorgabeblock starten</translation></message>
<message><source>try to move</source><translation>die Bewegung des genannten Körperteils zu versuchen</translation></message>
<message><source>imagine moving</source><translation>sich die Bewegung des genannten Körperteils vorzustellen</translation></message>
<message><source>Ask the patient to %1 the named limb while the cue stays, with the eyes on the centre.</source><translation>Bitten Sie den Patienten, %T1, solange der Hinweis bleibt, und dabei auf die Mitte zu sehen.</translation></message>
<message><source>Rest, eyes open and closed</source><translation>Ruhe, Augen auf und zu</translation></message>
<message><source>Ask the patient to relax.</source><translation>Bitten Sie den Patienten, sich zu entspannen.</translation></message>
<message><source>If they cannot close or open their eyes, gently do it for them.</source><translation>Wenn er die Augen nicht schließen oder öffnen kann, tun Sie es behutsam für ihn.</translation></message>
<message><source>eye movements</source><translation>Augenbewegungen</translation></message>
<message><source>Blinks and eye movements</source><translation>Blinzeln und Augenbewegungen</translation></message>
<message><source>Ask the patient to blink or look as told, and then to look ahead again.</source><translation>Bitten Sie den Patienten, auf Ansage zu blinzeln oder zu blicken und dann wieder geradeaus zu sehen.</translation></message>
<message><source>slow potentials</source><translation>Langsame Potenziale</translation></message>
<message><source>Slow cortical potentials</source><translation>Langsame kortikale Potenziale</translation></message>
<message><source>Start feedback training</source><translation>Feedbacktraining starten</translation></message>
<message><source>The fixed tree also writes while the patient is not attending.</source><translation>Der feste Baum schreibt auch, wenn der Patient nicht aufmerksam ist.</translation></message>
<message><source>After the low tone the patient wills the ball to the lit goal, for now without feedback.</source><translation>Nach dem tiefen Ton lenkt der Patient den Ball in Gedanken zum hellen Tor, vorerst ohne Feedback.</translation></message>
<message><source>flashing matrix</source><translation>Blinkende Matrix</translation></message>
<message><source>Rows and columns</source><translation>Zeilen und Spalten</translation></message>
<message><source>Checkerboard</source><translation>Schachbrett</translation></message>
<message><source>letter stream</source><translation>Buchstabenfolge</translation></message>
<message><source>RSVP: no gaze shift</source><translation>RSVP: ohne Blickwechsel</translation></message>
<message><source>There is no paradigm named '%1'; choose from %2.</source><translation>Es gibt kein Paradigma namens „%1“; zur Wahl stehen %2.</translation></message>
<message><source>The model needs %1, which %2 does not have.</source><translation>Das Modell braucht %1, was bei %2 fehlt.</translation></message>
<message><source>The model needs %1, now left out.</source><translation>Das Modell braucht %1, was jetzt weggelassen ist.</translation></message>
<message><source>Bring it back on the Electrodes page, or train again without it on the Calibration page.</source><translation>Nehmen Sie das auf der Seite „Elektroden“ zurück oder trainieren Sie auf der Seite „Kalibrierung“ ohne diese Kanäle neu.</translation></message>
<message><source>Consent has been withdrawn, so nothing new is recorded for this patient.</source><translation>Die Einwilligung wurde widerrufen, daher wird für diesen Patienten nichts Neues aufgenommen.</translation></message>
<message><source>%1 is simulated EEG, which cannot enter a real patient's record.</source><translation>%1 ist simuliertes EEG und kann nicht in die Akte eines echten Patienten aufgenommen werden.</translation></message>
<message><source>The %1 is blocked: this patient has photosensitive epilepsy.</source><translation>Das Paradigma „%T1“ ist gesperrt: Dieser Patient hat eine fotosensible Epilepsie.</translation></message>
<message><source>The %1 needs hearing, and this patient's record says there is none.</source><translation>Das Paradigma „%T1“ setzt Hörvermögen voraus, und laut Akte hat dieser Patient keines.</translation></message>
<message><source>A recording cannot respond to new stimuli.</source><translation>Eine Aufnahme kann nicht auf neue Reize reagieren.</translation></message>
<message><source>It can be imported or replayed.</source><translation>Sie lässt sich importieren oder wiedergeben.</translation></message>
<message><source>The oddball only measures a response.</source><translation>Der Oddball misst nur eine Reaktion.</translation></message>
<message><source>Choose another paradigm to communicate with.</source><translation>Wählen Sie zum Kommunizieren ein anderes Paradigma.</translation></message>
<message><source>There is no model for the %1 yet.</source><translation>Für das Paradigma „%T1“ gibt es noch kein Modell.</translation></message>
<message><source>The calibration did not show reliable control, so letters would not be the patient's own.</source><translation>Die Kalibrierung hat keine verlässliche Kontrolle gezeigt, daher wären die Buchstaben nicht die des Patienten.</translation></message>
<message><source>Check the electrodes and calibrate again.</source><translation>Prüfen Sie die Elektroden und kalibrieren Sie neu.</translation></message>
<message><source>copy spelling</source><translation>beim Abschreiben</translation></message>
<message><source>a copy block</source><translation>in einem Vorgabeblock</translation></message>
<message><source>None has been finished with this model</source><translation>Mit diesem Modell wurde noch kein solcher Lauf beendet</translation></message>
<message><source>The last had %1</source><translation>Zuletzt waren es %1</translation></message>
<message><source>Free use opens once %1 reaches %2 right turns.</source><translation>Die freie Nutzung wird möglich, sobald %T1 %2 der Schritte richtig sind.</translation></message>
<message><source>The latest calibration showed no control; the older model %1 is in use.</source><translation>Die letzte Kalibrierung zeigte keine Kontrolle; verwendet wird das ältere Modell %1.</translation></message>
<message><source>The disk is full</source><translation>Die Festplatte ist voll</translation></message>
<message><source>Nothing can be saved (%1).</source><translation>Es kann nichts gespeichert werden (%T1).</translation></message>
<message><source>The patient can go on talking.</source><translation>Der Patient kann sich weiter mitteilen.</translation></message>
<message><source>Free some disk space.</source><translation>Geben Sie Platz auf der Festplatte frei.</translation></message>
<message><source>The EEG is no longer saved (%1).</source><translation>Das EEG wird nicht mehr gespeichert (%T1).</translation></message>
<message><source>Check the disk.</source><translation>Prüfen Sie die Festplatte.</translation></message>
<message><source>%1 has no input named %2.</source><translation>%1 hat keinen Eingang namens %2.</translation></message>
<message><source>Only %1 of %2 stimuli showed on %3.</source><translation>Nur %1 von %2 Reizen waren an %3 zu sehen.</translation></message>
<message><source>Check the sensor, its cable and the input.</source><translation>Prüfen Sie den Sensor, sein Kabel und den Eingang.</translation></message>
<message><source>Many electrodes were flat or disturbed.</source><translation>Viele Elektroden waren ohne Signal oder gestört.</translation></message>
<message><source>Flashing matrix</source><translation>Blinkende Matrix</translation></message>
<message><source>Flashes without gaze shifts</source><translation>Lichtblitze ohne Blickwechsel</translation></message>
<message><source>Auditory oddball</source><translation>Akustischer Oddball</translation></message>
<message><source>Nine tones</source><translation>Neun Töne</translation></message>
<message><source>Slow potentials</source><translation>Langsame Potenziale</translation></message>
<message><source>Spoken alphabet</source><translation>Gesprochenes Alphabet</translation></message>
<message><source>Morse</source><translation>Morsen</translation></message>
<message><source>Spoken yes and no</source><translation>Gesprochenes Ja und Nein</translation></message>
<message><source>No flashing: photosensitive epilepsy.</source><translation>Keine Lichtblitze: fotosensible Epilepsie.</translation></message>
<message><source>No useful vision.</source><translation>Kein nutzbares Sehvermögen.</translation></message>
<message><source>No useful hearing.</source><translation>Kein nutzbares Hörvermögen.</translation></message>
<message><source>Sound comes first, because the gaze is poor.</source><translation>Das Hören kommt zuerst, weil die Blicksteuerung schlecht ist.</translation></message>
<message><source>Ask before you start.</source><translation>Fragen Sie nach, bevor Sie beginnen.</translation></message>
<message><source>Too little has been recorded to tell.</source><translation>Für eine Aussage wurde zu wenig aufgenommen.</translation></message>
<message><source>The rare tone evokes a response.</source><translation>Der seltene Ton löst eine Reaktion aus.</translation></message>
<message><source>That alone does not show that the patient can choose with it.</source><translation>Das allein zeigt nicht, dass der Patient damit auswählen kann.</translation></message>
<message><source>The patient controls this signal.</source><translation>Der Patient kontrolliert dieses Signal.</translation></message>
<message><source>The signal was too noisy to tell.</source><translation>Für eine Aussage war das Signal zu verrauscht.</translation></message>
<message><source>Skipped.</source><translation>Ausgelassen.</translation></message>
<message><source>Not done yet.</source><translation>Noch nicht durchgeführt.</translation></message>
<message><source>Held-out AUC %1 in %2 trials, %3.</source><translation>AUC %1 auf %2 zurückgehaltenen Durchgängen, %3.</translation></message>
<message><source>Rest needs one recording with the eyes open and another with the eyes closed.</source><translation>Der Ruheblock braucht eine Aufnahme mit offenen und eine mit geschlossenen Augen.</translation></message>
<message><source>Slow potentials at %1</source><translation>Langsame Potenziale an %1</translation></message>
<message><source>Response at %1</source><translation>Reaktion an %1</translation></message>
<message><source>ssAUC, from −%1 (blue) to %2 (red)</source><translation>ssAUC, von −%1 (blau) bis %2 (rot)</translation></message>
<message><source>Power at %1, %2–%3 Hz</source><translation>Leistung an %1, %2–%3 Hz</translation></message>
<message><source>ERD: blue is %1 dB less, red more</source><translation>ERD: Blau ist %1 dB weniger, Rot mehr</translation></message>
<message><source>Tiring: %1 of 5.</source><translation>Ermüdend: %1 von 5.</translation></message>
<message><source>Clear: %1 of 5.</source><translation>Verständlich: %1 von 5.</translation></message>
<message><source>Preferred.</source><translation>Bevorzugt.</translation></message>
<message><source>Not rated.</source><translation>Nicht bewertet.</translation></message>
<message><source>Not measured.</source><translation>Nicht gemessen.</translation></message>
<message><source>A repeat did not confirm it.</source><translation>Eine Wiederholung hat das nicht bestätigt.</translation></message>
<message><source>Best so far: %1.</source><translation>Bisher am besten: %T1.</translation></message>
<message><source>Recommended: %1.</source><translation>Empfohlen: %T1.</translation></message>
<message><source>Forecast characters a minute: %1.</source><translation>Prognose in Zeichen pro Minute: %T1.</translation></message>
<message><source>The screening is not finished, so there is no answer yet.</source><translation>Das Screening ist nicht abgeschlossen, daher gibt es noch keine Antwort.</translation></message>
<message><source>There is too little usable data to tell.</source><translation>Für eine Aussage gibt es zu wenig brauchbare Daten.</translation></message>
<message><source>This is not a finding about the patient.</source><translation>Das ist kein Befund über den Patienten.</translation></message>
<message><source>No reliable control was found today.</source><translation>Heute wurde keine verlässliche Kontrolle gefunden.</translation></message>
<message><source>Some blocks had too little usable data to tell.</source><translation>Einige Blöcke hatten für eine Aussage zu wenig brauchbare Daten.</translation></message>
<message><source>Calibrate, and confirm the forecast by copy spelling.</source><translation>Kalibrieren Sie und bestätigen Sie die Prognose durch Abschreiben.</translation></message>
<message><source>A forecast from so few trials may be high.</source><translation>Eine Prognose aus so wenigen Durchgängen kann zu hoch sein.</translation></message>
<message><source>The present aid is at least as fast.</source><translation>Die bisherige Hilfe ist mindestens ebenso schnell.</translation></message>
<message><source>Keep it, and have this ready in case it fails.</source><translation>Behalten Sie sie bei und halten Sie dies bereit, falls sie versagt.</translation></message>
<message><source>%1: check the electrodes, and repeat this block.</source><translation>%T1: Prüfen Sie die Elektroden und wiederholen Sie diesen Block.</translation></message>
<message><source>%1: record more before you conclude anything.</source><translation>%T1: Nehmen Sie mehr auf, bevor Sie Schlüsse ziehen.</translation></message>
<message><source>%1: there is a weak response, which a full calibration or practice may strengthen.</source><translation>%T1: Es gibt eine schwache Reaktion, die eine volle Kalibrierung oder Übung verstärken kann.</translation></message>
<message><source>%1: the eyes follow the cue.</source><translation>%T1: Die Augen folgen dem Hinweis.</translation></message>
<message><source>An eye tracker or a switch may work, or repeat with the eyes still.</source><translation>Eine Augensteuerung oder ein Taster könnte funktionieren; oder wiederholen Sie den Block mit ruhigen Augen.</translation></message>
<message><source>Sounds evoke a response.</source><translation>Klänge lösen eine Reaktion aus.</translation></message>
<message><source>Add the spoken yes and no, which is easier than nine tones.</source><translation>Fügen Sie das gesprochene Ja und Nein hinzu, das leichter ist als neun Töne.</translation></message>
<message><source>Screen again on another day and at another hour.</source><translation>Wiederholen Sie das Screening an einem anderen Tag und zu einer anderen Uhrzeit.</translation></message>
<message><source>Sleep, pain and medication change these signals.</source><translation>Schlaf, Schmerzen und Medikamente verändern diese Signale.</translation></message>
<message><source>Slow potentials take weeks to learn, and feedback training can begin without any control.</source><translation>Langsame Potenziale zu erlernen dauert Wochen, und das Feedbacktraining kann ohne jede Kontrolle beginnen.</translation></message>
<message><source>It may not succeed.</source><translation>Es kann erfolglos bleiben.</translation></message>
<message><source>Left</source><translation>Links</translation></message>
<message><source>Right</source><translation>Rechts</translation></message>
<message><source>Eyes open and eyes closed each need %1 s.</source><translation>Mit offenen und mit geschlossenen Augen sind jeweils %1 s nötig.</translation></message>
<message><source>Alpha does not clearly rise with closed eyes.</source><translation>Alpha steigt bei geschlossenen Augen nicht deutlich an.</translation></message>
<message><source>That rules nothing out.</source><translation>Das schließt nichts aus.</translation></message>
<message><source>With closed eyes, alpha power at the back of the head rises %1 times, with its peak at %2 Hz.</source><translation>Bei geschlossenen Augen steigt die Alpha-Leistung am Hinterkopf auf das %1-Fache, mit dem Gipfel bei %2 Hz.</translation></message>
<message><source>With closed eyes, alpha power rises %1 times.</source><translation>Bei geschlossenen Augen steigt die Alpha-Leistung auf das %1-Fache.</translation></message>
<message><source>No channel is known to lie at the back.</source><translation>Von keinem Kanal ist bekannt, dass er am Hinterkopf liegt.</translation></message>
<message><source>Spectra at the back of the head</source><translation>Spektren am Hinterkopf</translation></message>
<message><source>Spectra of all channels</source><translation>Spektren aller Kanäle</translation></message>
<message><source>Alpha with closed eyes: red is %1 dB more</source><translation>Alpha bei geschlossenen Augen: Rot ist %1 dB mehr</translation></message>
<message><source>No channel lies near the eyes.</source><translation>Kein Kanal liegt nahe den Augen.</translation></message>
<message><source>Each movement needs three tries.</source><translation>Jede Bewegung braucht drei Versuche.</translation></message>
<message><source>The eyes moved on command in %1 of %2 ways.</source><translation>Die Augen bewegten sich auf Aufforderung auf %1 von %2 Arten.</translation></message>
<message><source>An eye tracker or a switch may be faster than EEG.</source><translation>Eine Augensteuerung oder ein Taster kann schneller sein als das EEG.</translation></message>
<message><source>No clear eye movement followed the commands.</source><translation>Auf die Aufforderungen folgte keine deutliche Augenbewegung.</translation></message>
<message><source>Near the eyes, where each is largest</source><translation>Nahe den Augen, jeweils am stärksten Kanal</translation></message>
<message><source>Time from the command (s)</source><translation>Zeit ab der Aufforderung (s)</translation></message>
<message><source>At the peak, from −100 (blue) to 100 µV (red)</source><translation>Am Gipfel, von −100 (blau) bis 100 µV (rot)</translation></message>
<message><source>With more blocks, no result could be told from luck.</source><translation>Mit mehr Blöcken ließe sich kein Ergebnis vom Zufall unterscheiden.</translation></message>
<message><source>Begin a new screening.</source><translation>Beginnen Sie ein neues Screening.</translation></message>
<message><source>This block has its answer.</source><translation>Dieser Block hat sein Ergebnis.</translation></message>
<message><source>Repeat it to test other recordings.</source><translation>Wiederholen Sie ihn, um andere Aufnahmen zu testen.</translation></message>
<message><source>Something is still under way.</source><translation>Es läuft noch etwas.</translation></message>
<message><source>Wait for it, or press Stop.</source><translation>Warten Sie darauf oder drücken Sie „Stopp“.</translation></message>
<message><source>The limit for a good contact cannot lie above the limit for a usable one.</source><translation>Die Grenze für guten Kontakt kann nicht über der für brauchbaren liegen.</translation></message>
<message><source>The phrase board holds 2 to %1 phrases, not %2.</source><translation>Die Satztafel fasst 2 bis %1 Sätze, nicht %2.</translation></message>
<message><source>The check needs as many questions with yes as with no, and at least three of each.</source><translation>Der Test braucht gleich viele Fragen mit Ja wie mit Nein, und jeweils mindestens drei.</translation></message>
<message><source>The demo needs a data folder of its own, with no patients in it.</source><translation>Die Demo braucht einen eigenen Datenordner ohne Patienten.</translation></message>
<message><source>This is a demo: there is nobody to call.</source><translation>Dies ist eine Demo: Es gibt niemanden anzurufen.</translation></message>
<message><source>Calibrating…</source><translation>Kalibrierung läuft…</translation></message>
<message><source>Spelling…</source><translation>Es wird geschrieben…</translation></message>
<message><source>There is no text to spell.</source><translation>Es gibt keinen Text zum Schreiben.</translation></message>
<message><source>The matrix has no cell for '%1'.</source><translation>Die Matrix hat kein Feld für „%1“.</translation></message>
<message><source>%1 was written by a newer BCI Workstation; update this one to open it.</source><translation>%1 stammt von einer neueren BCI Workstation; aktualisieren Sie diese hier, um die Daten zu öffnen.</translation></message>
<message><source>%1 cannot be opened: %2.</source><translation>%1 lässt sich nicht öffnen: %2.</translation></message>
<message><source>BCI Workstation is already running on %1.</source><translation>BCI Workstation läuft bereits mit %1.</translation></message>
<message><source>Use that window, or close it.</source><translation>Verwenden Sie jenes Fenster oder schließen Sie es.</translation></message>
<message><source>The data folder %1 cannot be used: %2.</source><translation>Der Datenordner %1 lässt sich nicht verwenden: %2.</translation></message>
<message><source>The disk is full.</source><translation>Die Festplatte ist voll.</translation></message>
<message><source>The patient can still talk, but no EEG is saved.</source><translation>Der Patient kann sich weiter mitteilen, aber es wird kein EEG gespeichert.</translation></message>
<message><source>Free some space.</source><translation>Geben Sie Speicherplatz frei.</translation></message>
<message><source>The disk is nearly full: %1 MB are left.</source><translation>Die Festplatte ist fast voll: Es bleiben %1 MB.</translation></message>
<message><source>Free some space soon.</source><translation>Geben Sie bald Speicherplatz frei.</translation></message>
<message><source>a patient was deleted</source><translation>ein Patient wurde gelöscht</translation></message>
<message><source>Its database is damaged.</source><translation>Ihre Datenbank ist beschädigt.</translation></message>
<message><source>Its settings point to files outside the store.</source><translation>Ihre Einstellungen verweisen auf Dateien außerhalb des Datenordners.</translation></message>
<message><source>The file gives one patient's records to another, so nothing was changed.</source><translation>Die Datei ordnet die Daten eines Patienten einem anderen zu, daher wurde nichts geändert.</translation></message>
<message><source>backup saved</source><translation>Sicherung gespeichert</translation></message>
<message><source>moved out with messages</source><translation>mit Nachrichten zum Umzug exportiert</translation></message>
<message><source>moved out</source><translation>zum Umzug exportiert</translation></message>
<message><source>'%1' is no past date written year-month-day, as in 1961-04-23.</source><translation>„%1“ ist kein vergangenes Datum der Form Jahr-Monat-Tag, etwa 1961-04-23.</translation></message>
<message><source>Enter the patient's name.</source><translation>Geben Sie den Namen des Patienten ein.</translation></message>
<message><source>Simulated patient (%1)</source><translation>Simulierter Patient (%1)</translation></message>
<message><source>taken in from a file</source><translation>aus einer Datei eingelesen</translation></message>
<message><source>patient added</source><translation>Patient angelegt</translation></message>
<message><source>record changed</source><translation>Akte geändert</translation></message>
<message><source>settings changed</source><translation>Einstellungen geändert</translation></message>
<message><source>daily set-up changed</source><translation>Alltagsbetrieb geändert</translation></message>
<message><source>%1 run added</source><translation>Lauf hinzugefügt (%T1)</translation></message>
<message><source>model added</source><translation>Modell hinzugefügt</translation></message>
<message><source>model put in use</source><translation>Modell in Gebrauch genommen</translation></message>
<message><source>There is no store in %1.</source><translation>In %1 gibt es keinen Datenbestand.</translation></message>
<message><source>%1 was refused, and nothing was changed.</source><translation>Die Datei %1 wurde abgelehnt, und nichts wurde geändert.</translation></message>
<message><source>It is damaged, or not from BCI Workstation.</source><translation>Sie ist beschädigt oder stammt nicht von BCI Workstation.</translation></message>
<message><source>%1 was taken in.</source><translation>%1 wurde eingelesen.</translation></message>
<message><source>New patients: %1.</source><translation>Neue Patienten: %1.</translation></message>
<message><source>New sessions: %1.</source><translation>Neue Sitzungen: %1.</translation></message>
<message><source>Its PIN is now this computer's.</source><translation>Die PIN daraus gilt jetzt auf diesem Computer.</translation></message>
<message><source>Its list of contents</source><translation>Ihr Inhaltsverzeichnis</translation></message>
<message><source>It was written by a newer BCI Workstation; update this one to open it.</source><translation>Sie stammt von einer neueren BCI Workstation; aktualisieren Sie diese hier, um sie zu öffnen.</translation></message>
<message><source>Its contents are not those that it lists.</source><translation>Ihr Inhalt entspricht nicht ihrem Inhaltsverzeichnis.</translation></message>
<message><source>It holds a file that has no place in a store: %1.</source><translation>Sie enthält eine Datei, die nicht in einen Datenordner gehört: %1.</translation></message>
<message><source>Unpacked, it</source><translation>Ihr entpackter Inhalt</translation></message>
<message><source>It needs %1 MB, for which the disk has no room.</source><translation>Sie braucht %1 MB, für die auf der Festplatte kein Platz ist.</translation></message>
<message><source>One of its files is damaged.</source><translation>Eine der enthaltenen Dateien ist beschädigt.</translation></message>
<message><source>It holds files that belong to none of its records.</source><translation>Sie enthält Dateien, die zu keinem ihrer Einträge gehören.</translation></message>
<message><source>A header</source><translation>Ein Dateikopf</translation></message>
<message><source>One of its recordings points to another file.</source><translation>Eine ihrer Aufnahmen verweist auf eine andere Datei.</translation></message>
<message><source>The files of one of its models are missing.</source><translation>Die Dateien eines ihrer Modelle fehlen.</translation></message>
<message><source>Practice</source><translation>Übung</translation></message>
<message><source>Copy task</source><translation>Abschreibaufgabe</translation></message>
<message><source>Communicating</source><translation>Kommunikation</translation></message>
<message><source>Yes/no check</source><translation>Ja/Nein-Test</translation></message>
<message><source>Imported</source><translation>Importiert</translation></message>
<message><source>%1 min %2 s</source><translation>%1 min %2 s</translation></message>
<message><source>answered at %1</source><translation>beantwortet um %1</translation></message>
<message><source>not answered</source><translation>nicht beantwortet</translation></message>
<message><source>Called for help, %1</source><translation>Hilfe gerufen, %T1</translation></message>
<message><source>%1 (no answer)</source><translation>%T1 (keine Antwort)</translation></message>
<message><source>A spoken question</source><translation>Eine gesprochene Frage</translation></message>
<message><source>%1%2 (taken back)</source><translation>%1%2 (zurückgenommen)</translation></message>
<message><source>The check was not finished, so yes and no are unconfirmed.</source><translation>Der Test wurde nicht abgeschlossen, daher sind Ja und Nein unbestätigt.</translation></message>
<message><source>Better than guessing.</source><translation>Besser als geraten.</translation></message>
<message><source>Do not rely on yes and no today.</source><translation>Verlassen Sie sich heute nicht auf Ja und Nein.</translation></message>
<message><source>%1 of %2 known answers were right.</source><translation>%1 von %2 bekannten Antworten waren richtig.</translation></message>
<message><source>%1, born %2</source><translation>%1, geb. %2</translation></message>
<message><source>%1 (simulated)</source><translation>%T1 (simuliert)</translation></message>
<message><source>%1 of %2 right</source><translation>%1 von %2 richtig</translation></message>
<message><source>%1 bits a minute</source><translation>%1 Bit pro Minute</translation></message>
<message><source>%1 of turns right</source><translation>%1 der Schritte richtig</translation></message>
<message><source>%1 chosen</source><translation>%1 gewählt</translation></message>
<message><source>%1 with nothing chosen</source><translation>%1 ohne Auswahl</translation></message>
<message><source>%1 selections a minute</source><translation>%1 Auswahlen pro Minute</translation></message>
<message><source>%1 over %2 ms late</source><translation>%T1 mehr als %2 ms verspätet</translation></message>
<message><source>not ended</source><translation>nicht beendet</translation></message>
<message><source>cut off</source><translation>unterbrochen</translation></message>
<message><source>Nothing was cut off.</source><translation>Es wurde nichts unterbrochen.</translation></message>
<message><source>Choose a patient first.</source><translation>Wählen Sie zuerst einen Patienten.</translation></message>
<message><source>This needs this workstation to present the stimuli.</source><translation>Dafür muss dieses Programm die Reize darbieten.</translation></message>
<message><source>The nine keys have no '%1'.</source><translation>Auf den neun Tasten gibt es kein „%1“.</translation></message>
<message><source>The trial showed fewer than two options.</source><translation>Der Durchgang zeigte weniger als zwei Möglichkeiten.</translation></message>
<message><source>No letter has that code.</source><translation>Kein Buchstabe hat diesen Code.</translation></message>
<message><source>All rows of the matrix need the same number of cells.</source><translation>Alle Zeilen der Matrix brauchen gleich viele Felder.</translation></message>
<message><source>The matrix needs at least two cells with something in them.</source><translation>Die Matrix braucht mindestens zwei Felder mit Inhalt.</translation></message>
<message><source>The matrix can have at most %1 rows and %2 columns.</source><translation>Die Matrix kann höchstens %1 Zeilen und %2 Spalten haben.</translation></message>
<message><source>'%1' stands in %2 cells, which could not be told apart.</source><translation>„%1“ steht in %2 Feldern, die sich nicht unterscheiden ließen.</translation></message>
<message><source>'%1' cannot be used: such brackets mark the workstation's own cells.</source><translation>„%1“ ist nicht möglich: Solche Klammern kennzeichnen die eigenen Felder des Programms.</translation></message>
<message><source>'%1…' is longer than the %2 characters of a cell.</source><translation>„%1…“ ist länger als die %2 Zeichen eines Feldes.</translation></message>
<message><source>Lit and dark time together must be between 75 ms and 2 s.</source><translation>Leucht- und Dunkeldauer müssen zusammen zwischen 75 ms und 2 s liegen.</translation></message>
<message><source>The signal was too disturbed, by movement or a poor electrode.</source><translation>Das Signal war zu stark gestört, durch Bewegung oder eine schlechte Elektrode.</translation></message>
<message><source>There was no response to any of the options.</source><translation>Auf keine der Möglichkeiten gab es eine Reaktion.</translation></message>
<message><source>The response was not clear enough.</source><translation>Die Reaktion war nicht eindeutig genug.</translation></message>
<message><source>No decision: the signal stayed below the threshold.</source><translation>Keine Entscheidung: Das Signal blieb unter der Schwelle.</translation></message>
<message><source>The band must lie between 1 and 45 Hz and be at least 1 Hz wide.</source><translation>Das Band muss zwischen 1 und 45 Hz liegen und mindestens 1 Hz breit sein.</translation></message>
<message><source>The interval must last at least 0.5 s and end at most 1.5 s after the task.</source><translation>Das Intervall muss mindestens 0.5 s dauern und spätestens 1.5 s nach der Aufgabe enden.</translation></message>
<message><source>There is no language '%1'; choose from %2.</source><translation>Die Sprache „%1“ gibt es nicht; zur Wahl stehen %2.</translation></message>
<message><source>Name or MAC address</source><translation>Name oder MAC-Adresse</translation></message>
<message><source>Serial number</source><translation>Seriennummer</translation></message>
<message><source>OpenBCI Cyton and Daisy</source><translation>OpenBCI Cyton und Daisy</translation></message>
<message><source>OpenBCI Cyton and Daisy, Wi-Fi</source><translation>OpenBCI Cyton und Daisy, WLAN</translation></message>
<message><source>Test signal, no amplifier</source><translation>Testsignal, kein Verstärker</translation></message>
<message><source>%1 cannot be reached: check its port or Bluetooth, your right to use it, and that no other program does.</source><translation>%1 ist nicht erreichbar: Prüfen Sie den Anschluss oder Bluetooth, Ihre Zugriffsrechte und ob ein anderes Programm darauf zugreift.</translation></message>
<message><source>%1 does not answer: switch it on, bring it closer, and check its battery and address.</source><translation>%1 antwortet nicht: Schalten Sie das Gerät ein, bringen Sie es näher heran und prüfen Sie Akku und Adresse.</translation></message>
<message><source>%1 is already in use: close the program that has it.</source><translation>%1 wird bereits verwendet: Schließen Sie das Programm, das darauf zugreift.</translation></message>
<message><source>%1 took no command: check its cable or dongle.</source><translation>%1 hat keinen Befehl angenommen: Prüfen Sie das Kabel oder den Dongle.</translation></message>
<message><source>%1 refused its port, its address or a setting: check them.</source><translation>%1 hat den Anschluss, die Adresse oder eine Einstellung abgelehnt: Prüfen Sie diese.</translation></message>
<message><source>BrainFlow cannot use %1 on this operating system.</source><translation>BrainFlow kann %1 auf diesem Betriebssystem nicht verwenden.</translation></message>
<message><source>This version of BrainFlow has no board named '%1'.</source><translation>Diese Version von BrainFlow kennt kein Gerät namens „%1“.</translation></message>
<message><source>The channel names are only the maker's default.</source><translation>Die Kanalnamen sind nur die Vorgabe des Herstellers.</translation></message>
<message><source>Set the channel map to match the cap.</source><translation>Passen Sie die Kanalbelegung an die Haube an.</translation></message>
<message><source>%1 gave no reading: check the reference and the ground.</source><translation>%1 lieferte keinen Messwert: Prüfen Sie Referenz und Erdung.</translation></message>
<message><source>%1 failed with BrainFlow's %2: switch it off and on again.</source><translation>%1 meldet den BrainFlow-Fehler %2: Schalten Sie das Gerät aus und wieder ein.</translation></message>
<message><source>%1 needs the serial port of its dongle or cable.</source><translation>%1 braucht den seriellen Anschluss seines Dongles oder Kabels.</translation></message>
<message><source>%1 needs '%2' to tell it from others in range.</source><translation>%1 braucht die Angabe „%T2“, um es von anderen Geräten in Reichweite zu unterscheiden.</translation></message>
<message><source>The time stamps are not on this computer's clock; they were aligned by arrival time.</source><translation>Die Zeitstempel folgen nicht der Uhr dieses Computers; sie wurden nach der Ankunftszeit ausgerichtet.</translation></message>
<message><source>%1 cannot measure impedance.</source><translation>%1 kann keine Impedanz messen.</translation></message>
<message><source>%1 is not connected, so it cannot measure impedance now.</source><translation>%1 ist nicht verbunden und kann daher jetzt keine Impedanz messen.</translation></message>
<message><source>Measuring impedance.</source><translation>Die Impedanz wird gemessen.</translation></message>
<message><source>There is no EEG until that is done.</source><translation>Bis das erledigt ist, gibt es kein EEG.</translation></message>
<message><source>The amplifier sends no signal: every channel is flat.</source><translation>Der Verstärker sendet kein Signal: Alle Kanäle sind flach.</translation></message>
<message><source>Check the reference and the ground.</source><translation>Prüfen Sie Referenz und Erdung.</translation></message>
<message><source>The amplifier sends no signal, only old or empty samples.</source><translation>Der Verstärker sendet kein Signal, nur alte oder leere Messwerte.</translation></message>
<message><source>The amplifier sends no signal, and is being reconnected.</source><translation>Der Verstärker sendet kein Signal und wird neu verbunden.</translation></message>
<message><source>The amplifier sends no signal after an error (%1).</source><translation>Der Verstärker sendet nach einem Fehler kein Signal (%1).</translation></message>
<message><source>Its channels, rate or units have changed; connect it anew on the Amplifier page.</source><translation>Seine Kanäle, Abtastrate oder Einheiten haben sich geändert; verbinden Sie ihn auf der Seite „Verstärker“ neu.</translation></message>
<message><source>Check its power and its cable or radio link.</source><translation>Prüfen Sie seine Stromversorgung und das Kabel oder die Funkverbindung.</translation></message>
<message><source>Impedance could not be measured.</source><translation>Die Impedanz konnte nicht gemessen werden.</translation></message>
<message><source>%1 sends no samples.</source><translation>%1 sendet keine Messwerte.</translation></message>
<message><source>Switch it on, or start the acquisition in its program.</source><translation>Schalten Sie das Gerät ein oder starten Sie die Erfassung in seinem Programm.</translation></message>
<message><source>The saved channel map, for %1 inputs, does not fit these %2.</source><translation>Die gespeicherte Kanalbelegung für %1 Eingänge passt nicht zu diesen %2.</translation></message>
<message><source>No channel is marked as EEG, so all are taken for it.</source><translation>Kein Kanal ist als EEG gekennzeichnet, daher gelten alle als EEG.</translation></message>
<message><source>Set the channel map.</source><translation>Legen Sie die Kanalbelegung fest.</translation></message>
<message><source>The channels have no names.</source><translation>Die Kanäle haben keine Namen.</translation></message>
<message><source>The stream '%1' sends text, not EEG.</source><translation>Der Stream „%1“ sendet Text, kein EEG.</translation></message>
<message><source>The stream '%1'</source><translation>Der Stream „%1“</translation></message>
<message><source>The stream sends whole numbers without a unit; each is taken for 1 µV.</source><translation>Der Stream sendet ganze Zahlen ohne Einheit; jede Stufe gilt als 1 µV.</translation></message>
<message><source>An LSL amplifier measures impedance in its own program.</source><translation>Ein LSL-Verstärker misst die Impedanz in seinem eigenen Programm.</translation></message>
<message><source>The stream '%1' does not answer.</source><translation>Der Stream „%1“ antwortet nicht.</translation></message>
<message><source>Restart its program.</source><translation>Starten Sie sein Programm neu.</translation></message>
<message><source>The stream '%1' has ended.</source><translation>Der Stream „%1“ ist beendet.</translation></message>
<message><source>The marker stream could not be opened.</source><translation>Der Marker-Stream konnte nicht geöffnet werden.</translation></message>
<message><source>Check the firewall, or send no markers.</source><translation>Prüfen Sie die Firewall oder senden Sie keine Marker.</translation></message>
<message><source>%1: %2 channels at %3 Hz</source><translation>%1: %2 Kanäle mit %3 Hz</translation></message>
<message><source>The stream '%1' was not found.</source><translation>Der Stream „%1“ wurde nicht gefunden.</translation></message>
<message><source>Start the amplifier's program and search again.</source><translation>Starten Sie das Programm des Verstärkers und suchen Sie erneut.</translation></message>
<message><source>%1 streams are called '%2' and cannot be told apart.</source><translation>%1 Streams heißen „%2“ und lassen sich nicht unterscheiden.</translation></message>
<message><source>Rename one.</source><translation>Benennen Sie einen um.</translation></message>
<message><source>The electrode '%1' is on %2 inputs; give each its own name.</source><translation>Die Elektrode „%1“ liegt an %2 Eingängen; geben Sie jedem einen eigenen Namen.</translation></message>
<message><source>An electrode's name has up to %1 printable characters, unlike %2.</source><translation>Ein Elektrodenname hat bis zu %1 druckbare Zeichen, anders als %2.</translation></message>
<message><source>At least one input needs an EEG electrode.</source><translation>Mindestens ein Eingang braucht eine EEG-Elektrode.</translation></message>
<message><source>%1 lists %2 electrodes, but the amplifier has %3 inputs.</source><translation>%1 nennt %2 Elektroden, aber der Verstärker hat %3 Eingänge.</translation></message>
<message><source>%1 has no header line with the columns input and electrode.</source><translation>%1 hat keine Kopfzeile mit den Spalten input und electrode.</translation></message>
<message><source>the amplifier's inputs count from 1 to %1, so there is no '%2'</source><translation>Die Eingänge des Verstärkers zählen von 1 bis %1, daher gibt es „%2“ nicht</translation></message>
<message><source>input %1 is listed twice</source><translation>Eingang %1 ist doppelt aufgeführt</translation></message>
<message><source>the row ends before its electrode</source><translation>Die Zeile endet vor ihrer Elektrode</translation></message>
<message><source>%1 is larger than the limit of %2 MB.</source><translation>%T1 ist größer als die Grenze von %2 MB.</translation></message>
<message><source>%1 claims %2 channels; the limit is %3.</source><translation>%T1 gibt %2 Kanäle an; die Grenze ist %3.</translation></message>
<message><source>%1 claims a rate of %2 Hz; the limits are %3 and %4 Hz.</source><translation>%T1 gibt eine Abtastrate von %2 Hz an; die Grenzen sind %3 und %4 Hz.</translation></message>
<message><source>%1 claims %2 samples of %3 channels; the limit is %4 values.</source><translation>%T1 gibt %2 Messpunkte auf %3 Kanälen an; die Grenze ist %4 Werte.</translation></message>
<message><source>What stands above line %1 of %2 was taken for a title: %3</source><translation>Was über Zeile %1 von %2 steht, wurde als Titel gewertet: %3</translation></message>
<message><source>%1 holds no entries.</source><translation>%1 enthält keine Einträge.</translation></message>
<message><source>%1, line %2: a list has one entry a line, not several columns.</source><translation>%1, Zeile %2: Eine Liste hat einen Eintrag je Zeile, nicht mehrere Spalten.</translation></message>
<message><source>%1, line %2: a quotation mark is not closed; keep each entry on one line.</source><translation>%1, Zeile %2: Ein Anführungszeichen ist nicht geschlossen; jeder Eintrag muss auf einer Zeile stehen.</translation></message>
<message><source>%1 could be split at '%2' or at '%3'; save it with tabs.</source><translation>%1 ließe sich an „%2“ oder an „%3“ trennen; speichern Sie die Datei mit Tabulatoren.</translation></message>
<message><source>Line %1 of %2 was taken for a title: %3</source><translation>Zeile %1 von %2 wurde als Titel gewertet: %3</translation></message>
<message><source>%1 holds no cells.</source><translation>%1 enthält keine Felder.</translation></message>
<message><source>%1, line %2: %3 cells, where line %4 has %5.</source><translation>%1, Zeile %2: %3 Felder, während Zeile %4 deren %5 hat.</translation></message>
<message><source>%1 has more than the limit of %2 lines.</source><translation>%1 überschreitet die Grenze von %2 Zeilen.</translation></message>
<message><source>%1, line %2: there is a control character; type the line again.</source><translation>%1, Zeile %2: Sie enthält ein Steuerzeichen; tippen Sie die Zeile neu.</translation></message>
<message><source>%1 is not a readable BCI2000 file: its header lacks %2.</source><translation>%1 ist keine lesbare BCI2000-Datei: Im Dateikopf fehlt %2.</translation></message>
<message><source>%1 is not a readable BCI2000 file: its header is damaged.</source><translation>%1 ist keine lesbare BCI2000-Datei: Der Dateikopf ist beschädigt.</translation></message>
<message><source>%1 is cut short: it holds no samples after its header.</source><translation>%1 ist unvollständig: Nach dem Dateikopf folgen keine Messwerte.</translation></message>
<message><source>The header of %1</source><translation>Der Dateikopf von %1</translation></message>
<message><source>The file ends in the middle of a sample.</source><translation>Die Datei endet mitten in einem Messwert.</translation></message>
<message><source>%1 is not a readable EEGLAB file: it is damaged, or too large for memory.</source><translation>%1 ist keine lesbare EEGLAB-Datei: Sie ist beschädigt oder zu groß für den Arbeitsspeicher.</translation></message>
<message><source>this stimulus is listed twice, which would count its evidence twice</source><translation>Dieser Reiz ist doppelt aufgeführt und würde doppelt zählen</translation></message>
<message><source>symbols must be separated by spaces</source><translation>Die Einträge in symbols müssen durch Leerzeichen getrennt sein</translation></message>
<message><source>%1 rows of %2 have a trial_type of no known meaning: %3.</source><translation>%1 Zeilen von %2 haben einen trial_type ohne bekannte Bedeutung: %3.</translation></message>
<message><source>the row ends before its trial_type</source><translation>Die Zeile endet vor ihrem trial_type</translation></message>
<message><source>trial must be a whole number, not '%1'</source><translation>trial muss eine ganze Zahl sein, nicht „%1“</translation></message>
<message><source>%1 was paused for %2 s; export each part as a file of its own.</source><translation>%1 wurde für %2 s angehalten; exportieren Sie jeden Teil als eigene Datei.</translation></message>
<message><source>%1 is not a readable recording: its header is damaged or cut short.</source><translation>%1 ist keine lesbare Aufnahme: Der Dateikopf ist beschädigt oder unvollständig.</translation></message>
<message><source>%1 is cut short: its header claims more samples than the file holds.</source><translation>%1 ist unvollständig: Der Dateikopf gibt mehr Messwerte an, als die Datei enthält.</translation></message>
<message><source>'%1' is not MARKER=TYPE with a type among %2.</source><translation>„%1“ hat nicht die Form MARKER=TYP mit einem dieser Typen: %2.</translation></message>
<message><source>The annotations are not UTF-8 and were read as Latin-1.</source><translation>Die Anmerkungen sind nicht in UTF-8 und wurden als Latin-1 gelesen.</translation></message>
<message><source>%1 is cut into epochs; import the continuous recording.</source><translation>%1 ist in Epochen zerlegt; importieren Sie die durchgehende Aufnahme.</translation></message>
<message><source>%1 holds no EEG channels.</source><translation>%1 enthält keine EEG-Kanäle.</translation></message>
<message><source>%1 needs %2 beside it, which is missing.</source><translation>%1 braucht daneben %T2, doch diese fehlt.</translation></message>
<message><source>its header is damaged</source><translation>Der Dateikopf ist beschädigt</translation></message>
<message><source>%1 is not a readable %2 file: %3.</source><translation>%1 ist keine lesbare %2-Datei: %T3.</translation></message>
<message><source>The sample counter shows that %1 samples were lost on the radio link.</source><translation>Der Zähler zeigt, dass %1 Messwerte auf der Funkstrecke verloren gingen.</translation></message>
<message><source>%1 is not a recording: only text that starts with %OpenBCI can be read.</source><translation>%1 ist keine Aufnahme: Lesbar ist nur Text, der mit %OpenBCI beginnt.</translation></message>
<message><source>%1 holds no samples.</source><translation>%1 enthält keine Messwerte.</translation></message>
<message><source>%1 lacks the header line that gives its sample rate.</source><translation>In %1 fehlt die Kopfzeile mit der Abtastrate.</translation></message>
<message><source>%1 does not say how many of its %2 columns are EEG.</source><translation>%1 gibt nicht an, wie viele der %2 Spalten EEG sind.</translation></message>
<message><source>%1, line %2: expected a counter and a number for each channel.</source><translation>%1, Zeile %2: Erwartet wurden ein Zähler und eine Zahl je Kanal.</translation></message>
<message><source>%1 lines are cut or garbled, first line %2; they became gaps.</source><translation>%1 Zeilen sind abgeschnitten oder verstümmelt, zuerst Zeile %2; sie wurden zu Lücken.</translation></message>
<message><source>%1 is a folder, not a recording.</source><translation>%1 ist ein Ordner, keine Aufnahme.</translation></message>
<message><source>%1 does not exist.</source><translation>%1 existiert nicht.</translation></message>
<message><source>%1 is not a recording that can be read; use %2.</source><translation>%1 ist keine lesbare Aufnahme; verwenden Sie %2.</translation></message>
<message><source>%1 does not fit into this computer's memory.</source><translation>%1 passt nicht in den Arbeitsspeicher dieses Computers.</translation></message>
<message><source>%1 cannot be read: %2.</source><translation>%1 lässt sich nicht lesen: %2.</translation></message>
<message><source>%1 puts %2 of its %3 onsets outside the recording's %4 s; onsets must be in seconds from the first sample.</source><translation>In %1 liegen %2 von %3 Zeitpunkten außerhalb der %4 s der Aufnahme; Zeitpunkte müssen in Sekunden ab dem ersten Messwert angegeben sein.</translation></message>
<message><source>%1 events in %2 lie outside the recording, which may be cut short.</source><translation>%1 Ereignisse in %2 liegen außerhalb der Aufnahme, die vielleicht unvollständig ist.</translation></message>
<message><source>SIMULATED: synthetic EEG, not from a person</source><translation>SIMULIERT: künstliches EEG, nicht von einem Menschen</translation></message>
<message><source>its events are %1</source><translation>enthalten sind die Ereignisse %1</translation></message>
<message><source>it has no events</source><translation>es sind keine Ereignisse enthalten</translation></message>
<message><source>Not taken for EEG, having only a few levels like a trigger line: %1.</source><translation>Nicht als EEG gewertet, da wie eine Triggerleitung mit nur wenigen Stufen: %1.</translation></message>
<message><source>%1 changes too often for a trigger line, so it gives no markers.</source><translation>%1 wechselt für eine Triggerleitung zu oft und liefert daher keine Marker.</translation></message>
<message><source>%1 is not a readable XDF file: a stream's header is damaged.</source><translation>%1 ist keine lesbare XDF-Datei: Der Kopf eines Streams ist beschädigt.</translation></message>
<message><source>%1 is not a readable XDF file: its time stamps are damaged.</source><translation>%1 ist keine lesbare XDF-Datei: Die Zeitstempel sind beschädigt.</translation></message>
<message><source>The time stamps jump %1 times; each jump became a gap.</source><translation>Die Zeitstempel springen %1-mal; jeder Sprung wurde zu einer Lücke.</translation></message>
<message><source>The stream claims %1 Hz, but its time stamps give %2 Hz.</source><translation>Der Stream gibt %1 Hz an, aber seine Zeitstempel ergeben %2 Hz.</translation></message>
<message><source>No marker falls within the EEG, so the two were probably stamped by different clocks.</source><translation>Kein Marker fällt in das EEG, daher stammen ihre Zeitstempel wahrscheinlich von verschiedenen Uhren.</translation></message>
<message><source>%1 markers have no single place in the EEG and were left out.</source><translation>%1 Marker haben keine eindeutige Stelle im EEG und wurden weggelassen.</translation></message>
<message><source>%1 holds no EEG: none of its %2 streams has EEG samples.</source><translation>%1 enthält kein EEG: Keiner der %2 Streams hat EEG-Messwerte.</translation></message>
<message><source>%1 holds several EEG streams (%2); save the patient's one alone.</source><translation>%1 enthält mehrere EEG-Streams (%2); speichern Sie nur den des Patienten.</translation></message>
<message><source>%1 is not a readable XDF file: it does not start as one.</source><translation>%1 ist keine lesbare XDF-Datei: Sie beginnt nicht wie eine.</translation></message>
<message><source>The file is cut or damaged after byte %1 of %2; the rest is left out.</source><translation>Die Datei ist nach Byte %1 von %2 abgeschnitten oder beschädigt; der Rest wird weggelassen.</translation></message>
<message><source>There is no sound: no loudspeaker was found.</source><translation>Es gibt keinen Ton: Es wurde kein Lautsprecher gefunden.</translation></message>
<message><source>There is no sound: PortAudio is missing (on Debian, libportaudio2).</source><translation>Es gibt keinen Ton: PortAudio fehlt (unter Debian libportaudio2).</translation></message>
<message><source>There is no voice named '%1'.</source><translation>Es gibt keine Stimme namens „%1“.</translation></message>
<message><source>The speech synthesizer could not start.</source><translation>Die Sprachausgabe konnte nicht starten.</translation></message>
<message><source>Reinstall the package espeakng-loader.</source><translation>Installieren Sie das Paket espeakng-loader neu.</translation></message>
<message><source>%1 must last at most %2 s, at 4 to 384 kHz.</source><translation>%1 darf höchstens %2 s dauern, bei 4 bis 384 kHz.</translation></message>
<message><source>%1 cannot be read as a sound.</source><translation>%1 lässt sich nicht als Klang lesen.</translation></message>
<message><source>Save it as a WAV file.</source><translation>Speichern Sie den Klang als WAV-Datei.</translation></message>
<message><source>%1 is silent.</source><translation>%1 ist stumm.</translation></message>
<message><source>Responds about as well as people in the studies</source><translation>Reagiert etwa so gut wie die Personen in den Studien</translation></message>
<message><source>No visual response; responds to sounds</source><translation>Keine visuelle Reaktion; reagiert auf Klänge</translation></message>
<message><source>No ERP and no alpha; a beta ERD for the right hand and the feet</source><translation>Kein ERP und kein Alpha; eine Beta-ERD für die rechte Hand und die Füße</translation></message>
<message><source>Slow potentials alone</source><translation>Nur langsame Potenziale</translation></message>
<message><source>No brain response, but eyes that follow the cue</source><translation>Keine Hirnreaktion, aber Augen, die dem Hinweis folgen</translation></message>
<message><source>Background EEG alone</source><translation>Nur Hintergrund-EEG</translation></message>
<message><source>There is no profile named '%1'; choose from %2.</source><translation>Es gibt kein Profil namens „%1“; zur Wahl stehen %2.</translation></message>
<message><source>%1 must be a number such as 1234.5, not '%2'</source><translation>%1 muss eine Zahl wie 1234.5 sein, nicht „%2“</translation></message>
<message><source>%1 is a workbook or a document, not text; save it as CSV or plain text.</source><translation>%1 ist eine Arbeitsmappe oder ein Dokument, kein Text; speichern Sie die Datei als CSV oder reinen Text.</translation></message>
<message><source>%1 is not readable text; save it as UTF-8.</source><translation>%1 ist kein lesbarer Text; speichern Sie die Datei als UTF-8.</translation></message>
<message><source>%1 is not UTF-8 and was read as Windows-1252; save it as UTF-8 if letters look wrong.</source><translation>%1 ist nicht in UTF-8 und wurde als Windows-1252 gelesen; speichern Sie die Datei als UTF-8, falls Buchstaben falsch aussehen.</translation></message>
<message><source>%1 has no header line with the columns %2.</source><translation>%1 hat keine Kopfzeile mit den Spalten %2.</translation></message>
<message><source>%1 has two columns named '%2'.</source><translation>%1 hat zwei Spalten namens „%2“.</translation></message>
<message><source>there are %1 values for %2 columns</source><translation>Es gibt %1 Werte für %2 Spalten</translation></message>
<message><source>'%1' is ambiguous, because %2 has both points and commas</source><translation>„%1“ ist mehrdeutig, weil %2 sowohl Punkte als auch Kommas enthält</translation></message>
<message><source>Amplitudes of about %1 µV cannot be EEG, so the stated unit was taken to be wrong and the samples were multiplied by %2.</source><translation>Amplituden von etwa %1 µV können kein EEG sein; daher wurde die angegebene Einheit als falsch gewertet, und die Messwerte wurden mit %2 multipliziert.</translation></message>
<message><source>The signal is far too large for EEG.</source><translation>Das Signal ist viel zu groß für ein EEG.</translation></message>
<message><source>If it stays so, check the unit in the stream's program.</source><translation>Wenn das so bleibt, prüfen Sie die Einheit im Programm des Streams.</translation></message>
<message><source>Every channel is flat or missing during the stimuli.</source><translation>Während der Reize sind alle Kanäle flach oder fehlen.</translation></message>
<message><source>Too few targets or non-targets are free of artefacts to train on.</source><translation>Für ein Training sind zu wenige Zielreize oder Nicht-Zielreize frei von Artefakten.</translation></message>
<message><source>Toeplitz LDA with tangent space</source><translation>Toeplitz-LDA mit Tangentialraum</translation></message>
<message><source>Shrinkage LDA</source><translation>Shrinkage-LDA</translation></message>
<message><source>Bayesian LDA</source><translation>Bayessche LDA</translation></message>
<message><source>Bayesian LDA, not winsorized</source><translation>Bayessche LDA, nicht winsorisiert</translation></message>
<message><source>Stepwise LDA</source><translation>Schrittweise LDA</translation></message>
<message><source>xDAWN with tangent space</source><translation>xDAWN mit Tangentialraum</translation></message>
<message><source>Relevance subclass LDA</source><translation>Relevanz-Subklassen-LDA</translation></message>
<message><source>Subclass LDA, single target</source><translation>Subklassen-LDA, ein Schrumpfungsziel</translation></message>
<message><source>Subclass LDA, sample means</source><translation>Subklassen-LDA, Stichprobenmittel</translation></message>
<message><source>Sequential meta classifier</source><translation>Sequenzieller Metaklassifikator</translation></message>
<message><source>Stepwise LDA for each stream</source><translation>Schrittweise LDA je Tonfolge</translation></message>
<message><source>Discriminant power and LDA for each stream</source><translation>Trennschärfe und LDA je Tonfolge</translation></message>
<message><source>Discriminant power and majority for each stream</source><translation>Trennschärfe und Mehrheit je Tonfolge</translation></message>
<message><source>There is no decoder named '%1'; choose from %2.</source><translation>Es gibt keinen Decoder namens „%1“; zur Wahl stehen %2.</translation></message>
<message><source>Training needs one label per epoch, with both targets and non-targets.</source><translation>Das Training braucht eine Zuordnung je Epoche, mit Zielreizen und Nicht-Zielreizen.</translation></message>
<message><source>The decoder was trained on epochs shaped %1, not %2.</source><translation>Der Decoder wurde mit Epochen der Form %1 trainiert, nicht %2.</translation></message>
<message><source>Epochs must be shaped (epochs, channels, bins), not %1.</source><translation>Epochen müssen die Form (Epochen, Kanäle, Abschnitte) haben, nicht %1.</translation></message>
<message><source>Legat's classifiers need each stream both attended and ignored.</source><translation>Für Legats Klassifikatoren muss jede Tonfolge sowohl beachtet als auch ignoriert worden sein.</translation></message>
<message><source>the sequential decoder needs CharStreamer in alphabetical order.</source><translation>Der sequenzielle Decoder braucht CharStreamer in alphabetischer Reihenfolge.</translation></message>
<message><source>a log probability and its words</source><translation>eine Log-Wahrscheinlichkeit und ihre Wörter</translation></message>
<message><source>words followed by a whole count</source><translation>Wörter, gefolgt von einer ganzzahligen Häufigkeit</translation></message>
<message><source>%1, line %2: expected %3, not '%4'.</source><translation>%1, Zeile %2: Erwartet: %T3; gefunden: „%4“.</translation></message>
<message><source>%1 holds no words.</source><translation>%1 enthält keine Wörter.</translation></message>
<message><source>A sample rate of %1 Hz is too low for a band that reaches %2 Hz.</source><translation>Eine Abtastrate von %1 Hz ist zu niedrig für ein Band, das bis %2 Hz reicht.</translation></message>
</context></TS>
