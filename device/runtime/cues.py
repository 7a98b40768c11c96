"""What a hand-held scanner says and shows. The Arabic has its vowels, so that it is spoken rightly."""

from ...core.page import Page

# name: (Arabic, English)
CUES = {
    # Aiming and sweeping
    "left": ("يَسَار", "Move left."),
    "right": ("يَمِين", "Move right."),
    "forward": ("أَمَام", "Move forward."),
    "back": ("خَلْف", "Move back."),
    "closer": ("اِقْتَرِبْ", "Come closer."),
    "farther": ("اِبْتَعِدْ", "Move farther away."),
    "hold": ("اُثْبُتْ", "Hold still."),
    "no_page": ("لَا أَرَى وَرَقَة", "No page is in view."),
    "more_light": ("زِدِ الضَّوْء", "Add light."),
    "sweeping": ("اِمْسَحْ بِبُطْء", "Sweep slowly."),
    "taken": ("تَمَّ التَّصْوِير", "The picture is taken."),
    # A page's warnings, by their codes
    "illegible": ("الصَّفْحَةُ غَيْرُ مَقْرُوءَة. أَعِدِ التَّصْوِير.", "The page is illegible."),
    "unread_text": ("تَنْبِيه: بَعْضُ الْكِتَابَةِ لَمْ يُقْرَأْ.", "Some writing was not read."),
    "small_text": ("تَنْبِيه: الْكِتَابَةُ صَغِيرَة. اِقْتَرِبْ أَكْثَر.", "The writing is small."),
    "dark": ("تَنْبِيه: الصُّورَةُ مُظْلِمَة.", "The picture is dark."),
    "blurred": ("تَنْبِيه: الصُّورَةُ غَيْرُ وَاضِحَة.", "The picture is blurred."),
    "wrong_form": ("تَنْبِيه: لَيْسَتْ هَذِهِ الِاسْتِمَارَةَ الْمَطْلُوبَة.", "This is another form."),
    "cut_off": ("تَنْبِيه: بَعْضُ الْكِتَابَةِ خَارِجَ الصُّورَة.", "Some writing is cut off."),
    "gap": ("تَنْبِيه: فَاتَ الْمَسْحَ جُزْءٌ مِنَ الصَّفْحَة.", "The sweep has a gap."),
    "warning": ("تَنْبِيه: قَدْ تَكُونُ فِي النَّصِّ أَخْطَاء.", "The text may have mistakes."),
    # Reading aloud
    "blank": ("لَا كِتَابَةَ فِي الصُّورَة.", "There is no writing."),
    "end": ("نِهَايَةُ الصَّفْحَة.", "That is the end of the page."),
    # The service's faults, by their parts
    "camera": ("آلَةُ التَّصْوِيرِ لَا تَعْمَل.", "The camera has failed."),
    "picture": ("تَعَذَّرَتْ قِرَاءَةُ الصُّورَة.", "The picture could not be read."),
    "reader": ("الْقَارِئُ لَا يَعْمَل.", "The reader has failed."),
    "disk": ("الذَّاكِرَةُ مُمْتَلِئَة.", "The disk is full."),
    "folder": ("تَعَذَّرَ حِفْظُ الْمِلَفّ.", "The document cannot be saved."),
    "serial": ("تَعَذَّرَ إِرْسَالُ النَّصّ.", "The text cannot be sent."),
    "battery": ("الْبَطَّارِيَّةُ ضَعِيفَة. اِشْحَنِ الْجِهَاز.", "The battery is low."),
    "fault": ("فِي الْجِهَازِ عُطْل.", "A part has failed."),
    # The service's state
    "starting": ("اِنْتَظِرْ", "Starting."),
    "ready": ("جَاهِز", "Ready."),
    "busy": ("أَقْرَأُ", "Reading."),
    "untyped": ("الْحَاسُوبُ غَيْرُ مُتَّصِل.", "The computer is not connected."),
    "power_off": ("إِيقَافُ التَّشْغِيل.", "Shutting down."),
}
AIMING = "left", "right", "forward", "back", "closer", "farther", "hold", "no_page", "more_light"


def of_page(page: Page) -> list[str]:
    """The cues that go before its lines. A warning with no words of its own is still not passed over."""
    names = [code if code in CUES else "warning" for code in page.warnings] + ["blank"] * (not page.lines)
    return list(dict.fromkeys(names))


def of_fault(part: str) -> str:
    return part if part in CUES else "fault"
