#include "ui/report/missing_fonts.hpp"

#include <QFontMetrics>

#include <map>

namespace npc::ui {
namespace {

/// Qt has no names for its scripts. A rare one is known by its first character.
QString scriptNameOf(char32_t character) {
    static const std::map<QChar::Script, const char*> names{{QChar::Script_Arabic, "Arabic"},
                                                            {QChar::Script_Armenian, "Armenian"},
                                                            {QChar::Script_Balinese, "Balinese"},
                                                            {QChar::Script_Bengali, "Bengali"},
                                                            {QChar::Script_Coptic, "Coptic"},
                                                            {QChar::Script_Cyrillic, "Cyrillic"},
                                                            {QChar::Script_Devanagari, "Devanagari"},
                                                            {QChar::Script_Ethiopic, "Ethiopic"},
                                                            {QChar::Script_Georgian, "Georgian"},
                                                            {QChar::Script_Glagolitic, "Glagolitic"},
                                                            {QChar::Script_Gothic, "Gothic"},
                                                            {QChar::Script_Greek, "Greek"},
                                                            {QChar::Script_Gujarati, "Gujarati"},
                                                            {QChar::Script_Gurmukhi, "Gurmukhi"},
                                                            {QChar::Script_Han, "Chinese"},
                                                            {QChar::Script_Hangul, "Hangul"},
                                                            {QChar::Script_Hebrew, "Hebrew"},
                                                            {QChar::Script_Hiragana, "Hiragana"},
                                                            {QChar::Script_Javanese, "Javanese"},
                                                            {QChar::Script_Kannada, "Kannada"},
                                                            {QChar::Script_Katakana, "Katakana"},
                                                            {QChar::Script_Khmer, "Khmer"},
                                                            {QChar::Script_Lao, "Lao"},
                                                            {QChar::Script_Malayalam, "Malayalam"},
                                                            {QChar::Script_Mandaic, "Mandaic"},
                                                            {QChar::Script_Mongolian, "Mongolian"},
                                                            {QChar::Script_Myanmar, "Myanmar"},
                                                            {QChar::Script_Runic, "Runic"},
                                                            {QChar::Script_Samaritan, "Samaritan"},
                                                            {QChar::Script_Sinhala, "Sinhala"},
                                                            {QChar::Script_Syriac, "Syriac"},
                                                            {QChar::Script_Tamil, "Tamil"},
                                                            {QChar::Script_Telugu, "Telugu"},
                                                            {QChar::Script_Thai, "Thai"},
                                                            {QChar::Script_Tibetan, "Tibetan"}};
    const auto known = names.find(QChar::script(character));
    return known != names.end()
               ? QString(known->second)
               : "U+" + QString::number(static_cast<uint>(character), 16).toUpper().rightJustified(4, '0');
}

} // namespace

QStringList scriptsWithoutFont(const QString& text) {
    const QFontMetrics metrics{QFont()};
    std::map<QChar::Script, QString> missing;
    for (const char32_t character : text.toUcs4()) {
        if ((QChar::isPrint(character) || QChar::category(character) == QChar::Other_PrivateUse) &&
            !QChar::isSpace(character) && !metrics.inFontUcs4(character)) {
            missing.try_emplace(QChar::script(character), scriptNameOf(character));
        }
    }
    QStringList scripts;
    for (const auto& [script, name] : missing) {
        scripts << name;
    }
    return scripts;
}

} // namespace npc::ui
