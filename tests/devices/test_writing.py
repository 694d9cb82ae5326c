import json
import time
import zipfile
from email.message import EmailMessage

import pytest

from devices.writing.reading import read_passages
from models.errors import InputError
from tests.writings import docx, paragraph, run, zipped


@pytest.fixture
def read(tmp_path):
    """Returns the sentences of a file, or of some content, by their senders."""

    def by_sender(content, name="file.txt", language="en"):
        if isinstance(content, str | bytes):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
            content = tmp_path / name
        found = {}
        for passage in read_passages(content, language)[0]:
            found.setdefault(passage.sender, []).extend(passage.sentences())
        return found

    return by_sender


@pytest.mark.parametrize(
    "stamp",
    [
        "3/14/23, 7:03\u202fPM - ",
        "14/03/2023, 19:03 - ",
        "14/03/2023, 7:03 pm - ",
        "14.03.23, 19:03 - ",
        "14.03.23, 7:03 abends - ",
        "14.03.2023 19:03 - ",
        "14.03.2023 ÖS 7:03 - ",
        "14/3/23, 7:03\xa0p.\xa0m. - ",
        "14/03/2023 7:03 da noite - ",
        "14/03/2023 à 19:03 - ",
        "14-03-2023 19:03 - ",
        "14.3.2023 klo 19.03 - ",
        "2023-03-14, 19 h 03 - ",
        "2023. 3. 14. 오후 7:03 - ",
        "2023/3/14 下午7:03 - ",
        "\u200f١٤\u200f/٣\u200f/٢٠٢٣، ٧:٠٣ م - ",
        "Mar 14, 2023, 19:03 - ",
        "[3/14/23, 7:03:09\u202fPM] ",
        "[14.03.23, 19:03:09] ",
        "[14.03.2023 ÖS 7:03:09] ",
        "[14/3/23, 7:03:09\u202fp.\u202fm.] ",
        "[2023-03-14, 19.03.09] ",
        "[19:03, 14/03/2023] ",
        "[14/03, 19:03] ",
        "14.03.23, 19:03:09: ",
    ],
)
def test_a_whatsapp_export_is_read_in_any_locale(read, stamp):
    entries = [
        "Messages and calls are end-to-end encrypted. Tap to learn more.",
        'Ben changed the subject from "Us" to "Plan: Sunday"',
        "Ann Lee: Two things: tea - and toast\r\nthen the radio\r\n\r\nNurse: at ten",
        "\u202a+44 7700 900123\u202c: On my way\r\nwith the dog",
        "Ann Lee: Love you <3",
    ]
    assert read("\r\n".join(stamp + each for each in entries)) == {
        "Ann Lee": ["Two things: tea - and toast", "then the radio", "Nurse: at ten", "Love you <3"],
        "+44 7700 900123": ["On my way", "with the dog"],
    }


def test_androids_notes_on_media_deletion_and_editing_are_not_the_senders_words(read):
    entries = [
        *("<Media omitted>", "<Medien ausgeschlossen>", "<Medya dahil edilmedi>", "<Multimedia omitido>"),
        *("You deleted this message", "Diese Nachricht wurde gelöscht.", "Bu mesajı sildiniz", "null"),
        *("Se eliminó este mensaje.", "Missed voice call", "Verpasster Videoanruf", "Cevapsız sesli arama"),
        *("location: https://maps.test/?q=1,2", "POLL:\nWhen?\nOPTION: Monday (1 vote)"),
        "\u200eIMG-20230314-WA0001.jpg (Datei angehängt)\nOur roses",
        "Gas bill.pdf (file attached)\nGas bill.pdf",
        *("Come at six <This message was edited>", "Gel\nartık <Bu mesaj düzenlendi>"),
    ]
    export = "\n".join(f"14.03.23, 19:03 - Ann: {each}" for each in entries)
    assert read(export) == {"Ann": ["Our roses", "Come at six", "Gel", "artık"]}


IPHONE = """[14.03.23, 19:03:09] Family: \u200eWiadomości są w pełni szyfrowane.
[14.03.23, 19:03:09] Ann: Good night
\u200e[14.03.23, 19:03:10] Ann: \u200eBild weggelassen
\u200e[14.03.23, 19:03:11] Ann: Our roses \u200eimage omitted
\u200e[14.03.23, 19:03:12] Ann: \u200e<Anhang: 00000012-PHOTO-2023-03-14.jpg>
\u200e[14.03.23, 19:03:13] Ann: Gas bill.pdf • \u200e2 pages \u200edocument omitted
[14.03.23, 19:03:14] Ann: Sleep well \u200e<Diese Nachricht wurde bearbeitet.>
[14.03.23, 19:03:15] Ann: \u200eUsunięto wiadomość.
[14.03.23, 19:03:16] ~\u202fBen: You too
\u200e[14.03.23, 19:03:17] Cy: \u200esticker omitted
"""


@pytest.mark.parametrize("form", ["utf-8", "utf-8-sig", "utf-16", "zip"])
def test_an_iphones_own_notes_are_known_by_their_mark_in_any_language(read, tmp_path, form):
    members = {"_chat.txt": IPHONE, "00000012-PHOTO.jpg": b"\xff\xd8", "notes.txt": "Sent by anyone."}
    export = zipped(tmp_path / "chat.zip", members) if form == "zip" else IPHONE.encode(form)
    assert read(export) == {"Ann": ["Good night", "Our roses", "Sleep well"], "Ben": ["You too"], "Cy": []}


def test_a_diary_and_a_letter_with_dates_are_no_chats(read):
    diary = "".join(f"{day}/3/23, 19:00 - Sat in the garden.\n" for day in range(1, 9))
    diary += "On 3 May 1990 my father wrote:\nCome home.\n--\n\nI went."
    assert read(diary)[""][-4:] == [
        "Sat in the garden.",
        "On 3 May 1990 my father wrote:",
        "Come home.",
        "I went.",
    ]
    letter = "Dear Ben,\nplease note:\n14/3/23, 10:00 - Dentist: bring the card\nLove"
    assert list(read(letter)) == [""]


def test_a_group_that_is_mostly_system_lines_is_still_a_chat(read):
    export = "14/3/23, 19:03 - Cy joined\n" * 20 + "14/3/23, 19:04 - Ben: Welcome\n" * 3
    assert read(f"Our street\n{export}") == {"Ben": ["Welcome"] * 3}


def test_a_stray_zero_and_colour_codes_are_dropped_and_cut_json_is_called_damaged(read):
    assert read("Come \0early. \x1b[32mBring tea.\x1b[0m") == {"": ["Come early.", "Bring tea."]}
    with pytest.raises(InputError, match="is damaged"):
        read('{"messages": [{"from": "Ann", "te')


def test_a_transcript_without_dates_has_senders_too(read):
    assert read("Ann: Tea?\nBen: Yes\nand cake\nAnn: Good\nBen: Now") == {
        "Ann": ["Tea?", "Good"],
        "Ben": ["Yes", "and cake", "Now"],
    }


TELEGRAM = [
    {"type": "service", "actor": "Ann", "text": "pinned"},
    {"type": "message", "from": "Ayşe", "text": ["Bring ", {"type": "bold", "text": "tea"}]},
    {"type": "message", "from": "Ayşe", "forwarded_from": None, "text": "Not hers"},
    {"type": "message", "from": "Ayşe", "text": [{"type": "blockquote", "text": "Not hers"}, "Yes"]},
    {"type": "message", "from": "Ben", "text": "Soon"},
]
MESSENGER = [
    {"sender_name": "Ayşe".encode().decode("latin-1"), "content": "Bring tea\nYes", "is_unsent": False},
    {"sender_name": "Ben", "content": "Ben sent an attachment."},
    {"sender_name": "Ben", "content": "Soon"},
]
TELEGRAM_PAGE = """<!DOCTYPE html><html><body>
<div class="message default clearfix" id="m1"><div class="from_name">\nAyşe\n</div>
<div class="text">\nBring <b>tea</b>\n</div></div>
<div class="message default clearfix joined" id="m2"><div class="forwarded body">
<div class="from_name">Cy</div><div class="text">Not hers</div></div></div>
<div class="message default clearfix joined" id="m3">
<div class="text"><blockquote>Not hers</blockquote>Yes</div></div>
<div class="message default clearfix" id="m4"><div class="from_name">Ben</div><div class="text">Soon</div>"""


@pytest.mark.parametrize(
    "export",
    [
        json.dumps({"name": "Ben", "messages": TELEGRAM}),
        json.dumps({"chats": {"list": [{"messages": TELEGRAM[:2]}, {"messages": TELEGRAM[2:]}]}}),
        json.dumps({"participants": [], "messages": MESSENGER}),
        TELEGRAM_PAGE,
        "Ayşe, [01.03.2023 11:20]\nBring tea\nYes\n\nBen, [3/1/23 11:21 AM]\nSoon",
    ],
    ids=["Telegram", "Telegram's account", "Messenger", "Telegram's page", "copied"],
)
def test_other_messengers_exports_are_read_without_what_was_forwarded(read, export):
    assert read(export) == {"Ayşe": ["Bring tea", "Yes"], "Ben": ["Soon"]}


def headers(names, sender, subject, gap):
    values = [sender, "1 March 2023 09:00", "Someone; Another", subject]
    return "".join(f"{name}:{gap}{value}\n" for name, value in zip(names.split("/"), values, strict=True))


@pytest.mark.parametrize(
    ("names", "history"),
    [
        ("From/Sent/To/Subject", "-----Original Message-----"),
        ("Von/Gesendet/An/Betreff", "-----Ursprüngliche Nachricht-----"),
        ("Kimden/Gönderildi/Kime/Konu", "-----Özgün İleti-----"),
        ("De/Enviado el/Para/Asunto", "-----Mensaje original-----"),
    ],
)
@pytest.mark.parametrize("layout", ["history", "rule", "spaces", "no sign"])
def test_outlooks_text_gives_what_stands_above_each_quoted_block(read, names, history, layout):
    above = {"history": history + "\n", "rule": "_" * 32 + "\n"}.get(layout, "")
    quoted = headers(names, "Ben [mailto:ben@home.test]", "Sunday", " " if layout == "spaces" else "\t")
    mails = [
        headers(names, "Lee, Ann", "AW: Sunday", "\t")
        + f"Priority:\tHigh\n\n{text}\n\n{above}{quoted}\nNot hers.\n"
        for text in ("Come early.", "Bring tea.")
    ]
    assert read("\n".join(mails)) == {"Lee, Ann": ["Come early.", "Bring tea."]}


@pytest.mark.parametrize(
    "mail",
    [
        # Thunderbird, with values below their names and beside them.
        "Subject:\nRe: Sunday\nFrom:\nAnn Lee <ann@home.test>\nDate:\n01/03/2023, 09:00\n"
        "To:\nBen <b@home.test>\n\n"
        "On 01/03/2023 08:00, Ben wrote:\n> Not hers.\n\nCome early.\n\n-- \nChair of the club",
        "Betreff: Re: Sonntag\nVon: Ann Lee <ann@home.test>\nDatum: 01.03.2023, 09:00\nAn: b@home.test\n\n"
        "Come early.\n\nAm 01.03.23 um 08:00 schrieb Ben:\n> Not hers.",
        # Apple Mail.
        'De: "Ann Lee" <ann@home.test>\nAsunto: Re: domingo\nFecha: 1 de marzo de 2023\nPara: Ben\n\n'
        "Come early.\n\nEnviado desde mi iPhone\n\nEl 1 mar 2023, a las 8:00, Ben escribió:\n\nNot hers.",
        "From: Ann Lee <ann@home.test>\nSubject: Fwd: Offer\nTo: Ben\n\nCome early.\n\n"
        "Begin forwarded message:\n\nFrom: Shop <s@shop.test>\nSubject: Other\n\nNot hers.",
        # Gmail's page, and Outlook's print.
        "Gmail\tAnn Lee <ann@home.test>\nSunday\n2 messages\n"
        "Ann Lee <ann@home.test>\tWed, Mar 1, 2023 at 9:00 AM\n"
        "To: Ben <b@home.test>\nCome early.\n[Quoted text hidden]",
        "Kimden: Ann Lee <ann@home.test>\nTarih: 1 Mar 2023\nKonu: Pazar\n\nCome early.\n\n"
        "Ben <b@home.test>, 1 Mar 2023 Çar, 08:00 tarihinde şunu\nyazdı:\n\nNot hers.",
        f"Ann Lee\n{'_' * 40}\nFrom:\tAnn Lee\nSent:\t1 March 2023\n\n"
        "Come early.\n\nAnn Lee\nChair of the club",
        "From: Ann Lee\nTo: Ben\n\nCome early.\n\n"
        "śr., 1 mar 2023 o 08:00 Ben <b@home.test> napisał(a):\nNot hers.",
    ],
)
def test_other_mail_programs_text_loses_headers_quotes_and_signatures(read, mail):
    assert read(mail) == {"Ann Lee": ["Come early."]}


def test_an_answer_without_headers_of_its_own_is_not_taken_for_a_title(read):
    quoted = headers("From/Sent/To/Subject", "Ben", "Sunday", "\t")
    assert read(f"Come early.\n\n{quoted}\nNot hers.") == {"": ["Come early."]}
    assert read("Come early.\n\nSent from my iPhone\n\nBring tea.") == {"": ["Come early.", "Bring tea."]}


def test_received_mail_in_the_same_text_has_its_own_sender(read):
    mails = [
        headers("From/Sent/To/Subject", name, name, "\t") + f"\nFrom {name}.\n" for name in ("Ann", "Ben")
    ]
    assert read("\n".join(mails)) == {"Ann": ["From Ann."], "Ben": ["From Ben."]}


def raw_mail(sender, text, **options):
    mail = EmailMessage()
    mail["From"] = sender
    mail.set_content(text, **options)
    mail.add_attachment("Not hers.", filename="a.txt")
    return mail.as_bytes()


def test_eml_and_mbox_files_are_decoded_and_a_bare_forward_teaches_nothing(read):
    ayse = "Ayşe Işık <ayse@home.test>"
    first = raw_mail(ayse, "Başım ağrıyor.\n\n> Not hers.", charset="iso-8859-9", cte="quoted-printable")
    assert read(first, "a.eml") == {"Ayşe Işık": ["Başım ağrıyor."]}
    mails = [
        first,
        raw_mail("ben@home.test", "Soon.\n\n>From Monday on."),
        raw_mail(ayse, "---------- Forwarded message ---------\nFrom: Cy\nDate: today\n\nNot hers."),
        raw_mail(ayse, "<p>Gel.</p><blockquote>Not hers.</blockquote>", subtype="html", cte="base64"),
    ]
    mailbox = b"".join(b"From - Wed Mar  1 09:00:00 2023\n" + each + b"\n" for each in mails)
    assert read(mailbox, "Sent") == {
        "Ayşe Işık": ["Başım ağrıyor.", "Gel."],
        "ben@home.test": ["Soon.", "From Monday on."],
    }


def test_a_word_file_is_read_with_its_changes_accepted(read, tmp_path):
    box = f"<w:r><w:txbxContent>{paragraph(run('In a box.'))}</w:txbxContent></w:r>"
    body = paragraph(
        run("The ro"),
        run("ses need "),
        "<w:del><w:r><w:delText>no </w:delText></w:r></w:del>",
        f"<w:moveFrom>{run('moved ')}</w:moveFrom><w:ins>{run('more')}</w:ins>",
        '<w:r><w:footnoteReference w:id="1"/><w:instrText>PAGE</w:instrText><w:tab/></w:r>',
        "<w:r><w:rPr><w:vanish/></w:rPr><w:t>hidden</w:t></w:r>",
        f"<mc:Choice>{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>",
        run("water."),
    )
    cells = "".join(f"<w:tc>{paragraph(run(text))}</w:tc>" for text in ("Tea", "Toast"))
    others = paragraph(run("Not hers."))
    letter = docx(
        tmp_path / "a.docx",
        f"{body}<w:tbl><w:tr>{cells}</w:tr></w:tbl>",
        footnotes=paragraph(run("The red ones.")),
        comments=others,
        header1=others,
    )
    assert read(letter) == {"": ["In a box.", "The roses need more water.", "Tea", "Toast", "The red ones."]}


def test_an_open_document_is_read_without_comments_and_deletions(read, tmp_path):
    content = (
        '<x xmlns:t="urn:text"><t:tracked-changes><t:p>Deleted.</t:p></t:tracked-changes><t:h>Sunday</t:h>'
        "<t:p>Come<t:s/><t:span>early</t:span><t:note><t:note-citation>1</t:note-citation><t:p>At six.</t:p>"
        "</t:note><t:annotation><t:p>Not hers.</t:p></t:annotation> please.</t:p></x>"
    )
    letter = zipped(tmp_path / "a.odt", {"content.xml": content})
    assert read(letter) == {"": ["Sunday", "At six.", "Come early please."]}


def test_rtf_is_read_in_its_fonts_code_page(read):
    link = r'{\field{\*\fldinst{HYPERLINK "http://a.test"}}{\fldrslt here}}'
    letter = (
        r"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0\fcharset162 Arial;}}{\header Page 1}\f0 "
        r"Ba\'fe\'fdm {\deleted hi\'e7 }a\u287?r\u305?yor \u-10179?\u-8704?\par "
        rf"Look {link} and {link}.\par Tea\cell Toast\cell\row}}"
    )
    assert read(letter, "a.rtf") == {"": ["Başım ağrıyor 😀", "Look here and here.", "Tea", "Toast"]}


@pytest.mark.parametrize(
    ("language", "encoding", "text"),
    [
        ("tr", "cp1254", "Işığı kapatır mısın?"),
        ("de", "cp1252", "„Schöne Grüße, es ist heiß“"),
        ("pl", "cp1250", "Boli mnie głowa, proszę."),
        ("ru", "cp1251", "Всё болит. "),
        ("el", "cp1253", "Πονάει το κεφάλι μου."),
        ("zh-tw", "cp950", "我頭痛。"),
        ("fr", "cp1252", "J’ai mal à la tête."),
        ("ru", "utf-16", "Всё болит."),
    ],
)
def test_an_old_code_page_follows_from_the_language(read, language, encoding, text):
    assert read(text.encode(encoding), language=language) == {"": [text.strip()]}


def test_old_and_new_letters_may_be_pasted_into_one_file(read):
    assert read("Başım\n".encode() + "ağrıyor".encode("cp1254"), language="tr") == {"": ["Başım", "ağrıyor"]}


def test_sentences_end_as_their_script_ends_them(read):
    assert read('मुझे पानी चाहिए। दर्द है। "Go." 痛い。水。')[""] == [
        "मुझे पानी चाहिए।",
        "दर्द है।",
        '"Go."',
        "痛い。",
        "水。",
    ]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.pdf", "%PDF-1.7 stream"),
        ("a.doc", b"\xd0\xcf\x11\xe0\0\0Dear Ben"),
        ("a.json", '{"notes": ["Anyone wrote this."]}'),
        ("a.xml", '<?xml version="1.0"?><smses><sms body="Anyone wrote this."/></smses>'),
        ("a.csv", "Sender,Text\nBen,Not hers"),
    ],
)
def test_a_kind_that_is_not_understood_is_refused_rather_than_learnt(read, name, content):
    with pytest.raises(InputError, match=rf"{name} is no text, chat or mail"):
        read(content, name)


def test_bombs_are_refused_quickly(read, tmp_path):
    laughs = '<!DOCTYPE x [<!ENTITY a "ha">]><p><t>&a;</t></p>'
    bombs = [
        ({"word/document.xml": b" " * 21 * 10**6}, zipfile.ZIP_DEFLATED, "larger than the limit"),
        ({"_chat.txt": "Small, but it might not be."}, zipfile.ZIP_BZIP2, "packed in an unusual way"),
        (
            {f"{number}{'x' * 60_000}": "" for number in range(170)},
            zipfile.ZIP_STORED,
            "larger than the limit",
        ),
        ({"_chat.txt": "\n" * 600_000 + "a\n" * 600_000}, zipfile.ZIP_DEFLATED, "more than 500,000 lines"),
        ({"word/document.xml": laughs}, zipfile.ZIP_DEFLATED, "damaged"),
        ({"word/document.xml": "<p>" * 600 + "</p>" * 600}, zipfile.ZIP_DEFLATED, "damaged"),
    ]
    for members, compression, cause in bombs:
        bomb = zipped(tmp_path / "a.zip", members, compression)
        start = time.process_time()
        with pytest.raises(InputError, match=cause):
            read(bomb)
        assert time.process_time() - start < 2


TALK = [("Ann Lee", "Bring tea."), ("Ben", "Not hers."), ("Ann Lee", "As in 1990"), ("Ben", "Nor this")] * 2


def talk(layout):
    return "".join(layout.format(name=name, text=text, at=f"9:0{i}") for i, (name, text) in enumerate(TALK))


@pytest.mark.parametrize(
    "layout",
    [
        "{name} — Today at {at}\n{text}\n",
        "{name} — 01/03/2023 {at}\n{text}\n",
        "[01/03/2023 {at}] {name}\n{text}\n\n",
        "{name}  {at} PM\n{text}\n",
        "{name}, {at} p.m.\n{text}\n",
        "[{at} PM] {name}\n{text}\n",
        "Mar 1, 2023  {at}:42 PM\n{name}\n{text}\n\n",
        "{name}\n — \nGestern um {at} Uhr\n{text}\n",
        "Wed, 01/03/2023\n{at}\t{name}\t{text}\n",
        "[{name}] [{at} PM] {text}\n",
        "{at} <{name}> {text}\n",
        "{name} ({at}): {text}\n",
        "<div><div>{name}</div><div>{text}</div><div>Mar 1, 2023 {at}:00pm</div></div>",
    ],
)
def test_a_chat_in_any_layout_with_names_and_times_is_divided_by_sender(read, layout):
    assert {sender: set(texts) for sender, texts in read(talk(layout)).items()} == {
        "Ann Lee": {"Bring tea.", "As in 1990"},
        "Ben": {"Not hers.", "Nor this"},
    }


def test_a_sender_who_is_not_understood_does_not_prolong_the_turn_before(read):
    chat = talk("{name}, {at}\n{text}\n") + "Ann Lee, 9:10\nYes\n07700 900123, 9:11\nA stranger's."
    assert read(chat)["?"] == ["A stranger's."]
    chat = talk("{at} <{name}> {text}\n") + "9:10 <Ann Lee> Yes\n9:11 * Ben waves"
    assert read(chat)["?"] == ["9:11 * Ben waves"]


@pytest.mark.parametrize("layout", ["{name}\n{text}\n", "{name} - {text}\n", "{text}\n{at}\n"])
def test_a_chat_whose_senders_cannot_be_told_apart_is_asked_about_with_a_warning(tmp_path, layout):
    (tmp_path / "chat.txt").write_text(talk(layout).replace("Not hers.", "Not hers?"))
    passages, warnings = read_passages(tmp_path / "chat.txt", "en")
    assert {each.sender for each in passages} == {"?"}
    assert "chat.txt looks like a chat" in warnings[0]


def test_a_diary_by_weekdays_and_a_letter_with_a_few_times_have_no_senders(read):
    entry = "It rained.\nWe stayed in.\nBen rang.\nI read.\nThen I slept.\n"
    assert list(read("".join(f"{day}, 21:00\n{entry}" for day in ["Monday", "Friday", "Sunday"] * 3))) == [""]
    assert list(read("Dear Ben,\nTea 9:00\nLunch 12:30\nTea 16:00\nLove,\nAnn")) == [""]


def test_messages_that_the_patient_pasted_into_a_chat_stay_their_writers(read):
    chat = "1/3/23, 9:00 - Ann: Look\n1/3/23, 9:01 - Ann: [28/02, 20:00] Ben: Not hers."
    assert read(chat) == {"Ann": ["Look"], "Ben": ["Not hers."]}


@pytest.mark.parametrize(
    "quotation",
    [
        "---- On Wed, 1 Mar 2023 08:00:00 +0000 Ben <b@home.test> wrote ---\n\nNot hers.",
        ">>> Ben <b@home.test> 01/03/2023 08:00 >>>\nNot hers.",
        "In a message dated 3/1/2023 8:00:00 A.M. Eastern Standard Time, b@home.test writes:\nNot hers.",
        "Ben kirjoitti:\n> Not hers.",
    ],
)
def test_a_quotation_is_left_out_in_whatever_words_it_is_introduced(read, quotation):
    own = "Write to a@home.test by 9:00.\nCome early."
    assert read(raw_mail("Ann <a@home.test>", f"{own}\n\n{quotation}")) == {
        "Ann": ["Write to by 9:00.", "Come early."]
    }


def test_the_prompts_of_a_word_template_are_not_learnt(read, tmp_path):
    def control(properties, text):
        content = f"<w:sdtContent>{paragraph(run(text))}</w:sdtContent>"
        return f"<w:sdt><w:sdtPr>{properties}</w:sdtPr>{content}</w:sdt>"

    body = control("<w:showingPlcHdr/>", "Click here to enter text.") + control("", "Come early.")
    assert read(docx(tmp_path / "a.docx", body)) == {"": ["Come early."]}
