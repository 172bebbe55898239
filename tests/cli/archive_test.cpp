#include "core/formats/credits.hpp"
#include "core/formats/image_file.hpp"
#include "core/formats/tiff_file.hpp"
#include "tests/cli/cli_fixture.hpp"

namespace npc::test {
namespace {

using Archiving = Cli;

TEST(Xmp, AnyTextComesBackAndAnyPrefixIsUnderstood) {
    const ImageMetadata metadata{
        {tag::creator, "Ἀθηνᾶ <b> & \"co\""}, {tag::rights, "a\nb"}, {tag::classes, "[1]"}};
    EXPECT_EQ(metadataInXmp(xmpPacketOf(metadata)), metadata);
    EXPECT_EQ(metadataInXmp(xmpPacketOf({{tag::creator, "a\x01z"}})).at(tag::creator), "a z");
    EXPECT_EQ(metadataInXmp(R"(<r:RDF xmlns:r="x" xmlns:d="http://purl.org/dc/elements/1.1/" xmlns:dc="other">
                  <r:Description d:identifier="MS 1" dc:rights="none"><d:creator><r:Seq><r:li>A</r:li><r:li>B</r:li>
                  </r:Seq></d:creator></r:Description></r:RDF>)"),
              (ImageMetadata{{tag::creator, "A; B"}, {tag::identifier, "MS 1"}}));
    EXPECT_THAT(metadataInXmp("<not"), IsEmpty());
}

TEST_F(Archiving, CreditsAreCarriedOverAndThePlaceIsNot) {
    write("photo.jpg", truth * 70, {},
          {{"EXIF_Artist", "Example Studio"},
           {"EXIF_Copyright", "CC BY 4.0"},
           {"EXIF_GPSLatitude", "(48) (12) (0)"}});
    for (const std::string name : {"out.tif", "out.png"}) {
        outputOf("npc export photo.jpg --labels strokes.png --class 2=Διαφάνεια --what cleaned --of 2 "
                 "--identifier 'דף 1' -o " +
                 name);
        const std::string bytes = readText(path(name));
        ImageMetadata found = metadataInXmp(
            bytes.substr(bytes.find("<x:xmpmeta"), bytes.find("<?xpacket end") - bytes.find("<x:xmpmeta")));
        EXPECT_EQ(found[tag::creator], "Example Studio");
        EXPECT_EQ(found[tag::rights], "CC BY 4.0");
        EXPECT_EQ(found[tag::identifier], "דף 1");
        EXPECT_THAT(found[tag::software], HasSubstr("NPC Studio"));
        EXPECT_THAT(found[tag::description], HasSubstr("Διαφάνεια"));
        EXPECT_THAT(found[tag::method], HasSubstr("by the values of photo"));
        EXPECT_THAT(bytes, Not(HasSubstr("GPS")));
        outputOf("npc export " + name + " --band out --what band --rights Mine -o again.tif");
        EXPECT_THAT(readText(path("again.tif")), AllOf(HasSubstr("Example Studio"), HasSubstr("דף 1"),
                                                       HasSubstr("Mine"), Not(HasSubstr("CC BY"))));
    }
}

TEST_F(Archiving, ATiffIsInStripsWithoutPrivateTagsAndKeepsItsClasses) {
    outputOf("npc export bands --labels strokes.png --class 1=Μελάνι --what labels -o labels.tif");
    const TiffFile tiff(path("labels.tif"));
    EXPECT_EQ(TIFFIsTiled(tiff.get()), 0);
    for (int i = 0; i < TIFFGetTagListCount(tiff.get()); ++i) {
        EXPECT_LT(TIFFGetTagListEntry(tiff.get(), i), 32768U);
    }
    EXPECT_EQ(jsonOf("npc score bands --labels labels.tif --json")["classes"][0]["name"], "Μελάνι");

    write("earlier.tif", strokes, {"TILED=YES"},
          {{tag::exportKind, "labels"}, {tag::classes, R"([{"id":1,"name":"Old","color":"#102030"}])"}});
    EXPECT_EQ(jsonOf("npc score bands --labels earlier.tif --json")["classes"][0]["name"], "Old");
}

TEST_F(Archiving, APdfWarnsOfAScriptThatHasNoFont) {
    // No font has the last private character.
    EXPECT_THAT(run("npc report bands --labels strokes.png --shelfmark '\U0010FFFD' -o a.pdf").err,
                HasSubstr("no font for U+10FFFD"));
    EXPECT_THAT(run("npc report bands --labels strokes.png --shelfmark 'Φ 1' -o a.pdf").err,
                Not(HasSubstr("no font")));
}

} // namespace
} // namespace npc::test
