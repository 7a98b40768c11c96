"""Each stage's title and caption, in English and then in Arabic."""

CAPTIONS = {
    "sheet": (
        "The sheet",
        "The sheet is the large four-sided region whose sides step up from desk to paper.",
        "الورقة",
        "الورقة هي المساحة الكبيرة ذات الأضلاع الأربعة التي يزداد السطوع عند حوافها من المكتب إلى الورق.",
    ),
    "no sheet": (
        "The sheet",
        "No sheet's edge is in view, so the whole picture is read.",
        "الورقة",
        "لا تظهر حواف الورقة، فتُقرأ الصورة كلها.",
    ),
    "finder": (
        "Finding text",
        "A network marks the core of each line in red, tables' borders in blue, and pictures in green.",
        "البحث عن النص",
        "تحدد شبكة عصبية وسط كل سطر بالأحمر، وحدود الجداول بالأزرق، والصور بالأخضر.",
    ),
    "skew": (
        "Skew",
        "How sharply the ink gathers into lines at each angle. The peak is the skew.",
        "الميل",
        "مدى اجتماع الحبر في أسطر عند كل زاوية. القمة هي زاوية الميل.",
    ),
    "lines": (
        "Lines",
        "The flat, upright page. Each line has its own course and height, and its number in reading order.",
        "الأسطر",
        "الصفحة بعد تسويتها وتعديلها. لكل سطر مساره وارتفاعه ورقمه في ترتيب القراءة.",
    ),
    "bands": (
        "Bands",
        "The first lines, each cut from the picture at its own scale, and made dark on light.",
        "قصّ الأسطر",
        "الأسطر الأولى، وقد قُصّ كل منها من الصورة بمقياسه، وجُعل داكنًا على أرضية فاتحة.",
    ),
    "ink": (
        "Ink",
        "The light is evened out, and only the line's own ink is kept. In the first, {inked:,} of {pixels:,} "
        "pixels are ink; entropy falls from {before:.2f} to {after:.2f} bits a pixel.",
        "الحبر",
        "تُسوّى الإضاءة، ولا يبقى إلا حبر السطر نفسه. في السطر الأول {inked} نقطة حبر من {pixels}، "
        "وتنخفض الإنتروبيا من {before:.2f} إلى {after:.2f} بت للنقطة.",
    ),
    "skeleton": (
        "Skeleton",
        "The ink, thinned to one pixel: horizontal blue, vertical green, loops amber, landmarks red.",
        "الهيكل",
        "الحبر بعد ترقيقه إلى نقطة واحدة: الأفقي أزرق، والعمودي أخضر، والحلقات برتقالية، والمعالم حمراء.",
    ),
    "baselines": (
        "Baselines",
        "Each sub-word's own baseline in red, and the curve through them in blue.",
        "خطوط الأساس",
        "خط الأساس لكل مقطع بالأحمر، والمنحنى الذي يمر بها بالأزرق.",
    ),
    "strips": (
        "Strips",
        "What the lines reader sees: each line straightened and scaled to 48 rows. It needs no cuts.",
        "الشرائط",
        "ما يراه قارئ الأسطر: كل سطر بعد تقويمه وجعل ارتفاعه ٤٨ نقطة. لا يحتاج إلى تقطيع الحروف.",
    ),
    "chances": (
        "Each letter's chance",
        "The network slides along the line, and for each thin slice says how likely every letter is. "
        "A full blue bar means it is sure. Amber is its second guess, _ is a space, and grey means "
        "'no new letter here'. Look for amber: would you have hesitated there too?",
        "احتمال كل حرف",
        "تمرّ الشبكة على السطر، وتقدّر عند كل شريحة رفيعة احتمال كل حرف. "
        "العمود الأزرق الكامل يعني أنها متأكدة. "
        "البرتقالي تخمينها الثاني، والعلامة _ مسافة، والرمادي معناه «لا حرف جديد هنا». "
        "ابحث عن البرتقالي: هل كنت ستتردد هناك أيضًا؟",
    ),
    "language": (
        "Before and after the language model",
        "Grey is what the ink alone says. Blue is the reading after asking which letters usually follow each "
        "other in Arabic, as you do when you guess a smudged word. It decides only where the ink is unclear, "
        "so the two are often the same. It can be wrong, above all about names.",
        "قبل نموذج اللغة وبعده",
        "الرمادي ما يقوله الحبر وحده. والأزرق هو القراءة بعد السؤال: "
        "أي الحروف يتبع بعضها بعضًا في العربية عادة؟ "
        "وهذا ما تفعله أنت حين تخمّن كلمة مطموسة. لا يحكم النموذج إلا حيث يغمض الحبر، "
        "فكثيرًا ما تتطابق القراءتان. وقد يخطئ، ولا سيما في الأسماء.",
    ),
    "cuts": (
        "Letters",
        "The letters that the letters reader chose.",
        "الحروف",
        "الحروف التي اختارها قارئ الحروف.",
    ),
    "glyphs": (
        "Glyphs and templates",
        "The first line's glyphs, each beside its three best 16x16 templates and their correlations.",
        "الحروف والقوالب",
        "حروف السطر الأول، وبجانب كل حرف أقرب ثلاثة قوالب إليه ومعاملات ارتباطها به.",
    ),
    "fitted": (
        "Fitting the form",
        "The photograph, turned, flattened and bent until its print lies on the blank's. Fields are blue.",
        "مطابقة الاستمارة",
        "الصورة بعد تدويرها وتسويتها حتى تنطبق طباعتها على الاستمارة الفارغة. الخانات بالأزرق.",
    ),
    "writing": (
        "The writing",
        "What is left when the blank's print is taken away. Each field's own ink has one colour.",
        "الكتابة",
        "ما يبقى بعد إزالة طباعة الاستمارة. لحبر كل خانة لون واحد.",
    ),
    "words": (
        "Words",
        "Each word's box: green where its confidence is over 0.8, amber over 0.5, else red.",
        "الكلمات",
        "إطار كل كلمة: أخضر إن زادت الثقة على ٠٫٨، وبرتقالي إن زادت على ٠٫٥، وإلا فأحمر.",
    ),
}
