package org.limpid.io.internal.imagej;

import static org.assertj.core.api.Assertions.assertThat;
import static org.limpid.internal.imaging.psf.OpticalParameter.EXCITATION;
import static org.limpid.internal.imaging.psf.OpticalParameter.IMMERSION;
import static org.limpid.internal.imaging.psf.OpticalParameter.NA;
import static org.limpid.internal.imaging.psf.OpticalParameter.PINHOLE;
import static org.limpid.internal.imaging.psf.OpticalParameter.WAVELENGTH;

import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import java.io.IOException;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.limpid.io.internal.ome.OmeInfo;
import org.limpid.io.internal.ome.OmeXml;
import org.limpid.restore.PsfModel;

class RecordedOpticsTest {
    private static final String ZEISS = """
            Information|Image|Channel|AcquisitionMode #1 = LaserScanningConfocalMicroscopy
            Information|Image|Channel|AcquisitionMode #2 = LaserScanningConfocalMicroscopy
            Information|Image|Channel|EmissionWavelength #01 = 461
            Information|Image|Channel|EmissionWavelength #02 = 520,5
            Information|Image|Channel|PinholeSizeAiry #1 = 1.2
            Information|Image|Channel|PinholeSizeAiry #2 = 0.9
            Information|Instrument|Objective|Immersion = Oil
            Information|Instrument|Objective|LensNA #1 = 1.4
            """;

    private static RecordedOptics read(String title, int channels, String info, int channel) {
        ImagePlus image = IJ.createHyperStack(title, 2, 2, channels, 1, 1, 8);
        image.setProperty("Info", info);
        return new RecordedOptics(new Hyperstack(image), channel);
    }

    @Test
    void eachChannelHasItsOwnAlsoAfterSplitting() {
        for (RecordedOptics optics : new RecordedOptics[] {read("a.czi", 2, ZEISS, 1), read("C2-a.czi", 1, ZEISS, 0)}) {
            assertThat(optics.figures()).isEqualTo(Map.of(NA, 1.4, IMMERSION, 1.518, WAVELENGTH, 520.5, PINHOLE, 0.9));
            assertThat(optics.model()).contains(PsfModel.CONFOCAL);
        }
    }

    @Test
    void aChannelThatCannotBeToldIsNotGuessed() {
        RecordedOptics optics = read("a-1.czi", 1, ZEISS, 0);
        assertThat(optics.figures()).containsOnlyKeys(NA, IMMERSION);
        assertThat(optics.doubts().get(0)).contains("[461.0, 520.5]", "1 channel");
    }

    @Test
    void theTitleNamesTheSeries() {
        String info = """
                Series1 Image|ATLConfocalSettingDefinition|NumericalAperture = 0.75
                Series12 Image|ATLConfocalSettingDefinition|NumericalAperture = 1.3
                """;
        assertThat(read("a.lif - Series12", 1, info, 0).figures()).isEqualTo(Map.of(NA, 1.3));
        assertThat(read("renamed", 1, info, 0).figures()).isEmpty();
    }

    @Test
    void otherFormatsAreRead() {
        assertThat(read("a.lsm", 1, "Recording Objective #1 = C-Apochromat 40x/1.20 W Korr", 0)
                        .figures())
                .isEqualTo(Map.of(NA, 1.2, IMMERSION, 1.333));
        assertThat(read("a.nd2", 1, "dObjectiveNA = -1.0\r\nNumerical Aperture = 1.45\r\nRefractive Index = 1,515", 0)
                        .figures())
                .isEqualTo(Map.of(NA, 1.45, IMMERSION, 1.515));
        assertThat(read("a.dv", 1, "Wavelength 1 (in nm) = 525\nWavelength 2 (in nm) = 0", 0)
                        .figures())
                .isEqualTo(Map.of(WAVELENGTH, 525.0));
    }

    @Test
    void omeXmlReachesTheInfo() throws IOException {
        ImagePlus image = new ImagePlus("a", ImageStack.create(2, 2, 1, 8));
        image.setProperty("Info", OmeInfo.of(OmeXml.parse("""
                <OME><Instrument><Objective ID="a" LensNA="0.3"/>
                <Objective ID="b" LensNA="1.2" Immersion="Water" NominalMagnification="100"/></Instrument>
                <Image><ObjectiveSettings ID="b"/><Pixels DimensionOrder="XYCZT" SizeC="1" SizeZ="1" SizeT="1">
                <Channel AcquisitionMode="SpinningDiskConfocal" EmissionWavelength="0.52" EmissionWavelengthUnit="um"
                 ExcitationWavelength="488" PinholeSize="50"/></Pixels></Image></OME>
                """), 0, "").text());
        RecordedOptics optics = new RecordedOptics(new Hyperstack(image), 0);
        assertThat(optics.figures()).isEqualTo(Map.of(NA, 1.2, IMMERSION, 1.333, WAVELENGTH, 520.0, EXCITATION, 488.0));
        assertThat(optics.model()).contains(PsfModel.SPINNING_DISK);
        assertThat(optics.projectedPinhole(true)).contains(500.0);
        assertThat(optics.projectedPinhole(false)).isEmpty();
    }

    private static RecordedOptics ofXml(String description, String channel, String rest) throws IOException {
        return read(
                "a",
                1,
                OmeInfo.of(OmeXml.parse("""
    <OME><Instrument><Objective ID="a" LensNA="0.4" Immersion="Water"/><Objective ID="b" LensNA="1.1"/>
    <Filter ID="f"><TransmittanceRange CutIn="500" CutOut="550"/></Filter></Instrument>
    <Image Name="cell"><Description>%s</Description><ObjectiveSettings ID="a"/><Pixels SizeC="1">%s</Pixels></Image>%s</OME>
    """.formatted(description, channel, rest)), 0, "")
                        .text(),
                0);
    }

    @Test
    void anAttributeBeatsAStaleDescription() throws IOException {
        String stale =
                "OME LensNA = 0.9\nOME RefractiveIndex = 1.518\nOME EmissionWavelength #1 = 450\nOME EmissionWavelength #2 = 610";
        assertThat(ofXml(stale, "<Channel EmissionWavelength='610'/>", "").figures())
                .isEqualTo(Map.of(NA, 0.4, IMMERSION, 1.333, WAVELENGTH, 610.0));
    }

    @Test
    void aPinholeMeansConfocalAndItsBandGivesTheWavelength() throws IOException {
        RecordedOptics optics = ofXml(
                "",
                "<Channel AcquisitionMode='Other' PinholeSize='80'><LightPath><EmissionFilterRef ID='f'/></LightPath></Channel>",
                "");
        assertThat(optics.model()).contains(PsfModel.CONFOCAL);
        assertThat(optics.figures()).containsEntry(WAVELENGTH, 525.0);
    }

    @Test
    void aLightSheetHasTheApertureOfTheLensThatDetects() throws IOException {
        assertThat(ofXml("", "<Channel AcquisitionMode='SPIM'/>", "").figures()).containsEntry(NA, 1.1);
    }

    @Test
    void theOriginalMetadataOfOtherSeriesDoNotCount() throws IOException {
        String entries = Stream.of(
                        "cell Modality|Widefield",
                        "cell Gain|1",
                        "cell 2 Modality|Laser Scan",
                        "cell 2 Gain|2",
                        "cell 2 Wavelength 1 (in nm)|700")
                .map(entry -> "<XMLAnnotation><Value><OriginalMetadata><Key>" + entry.replace("|", "</Key><Value>")
                        + "</Value></OriginalMetadata></Value></XMLAnnotation>")
                .collect(Collectors.joining("", "<StructuredAnnotations>", "</StructuredAnnotations>"));
        RecordedOptics optics = ofXml("", "<Channel/>", entries);
        assertThat(optics.model()).contains(PsfModel.AUTO);
        assertThat(optics.figures()).doesNotContainKey(WAVELENGTH);
    }

    @Test
    void stedImageScanningAndASkewAreKnownByTheirKeys() {
        String leica =
                "Image|ATLConfocalSettingDefinition|PinholeAiry = 1\nImage|ATLConfocalSettingDefinition|IsSTEDActive = ";
        assertThat(read("a", 1, leica + 1, 0).model()).contains(PsfModel.STED);
        assertThat(read("a", 1, leica + 0, 0).model()).contains(PsfModel.CONFOCAL);
        assertThat(read("a", 1, "OME AcquisitionMode #1 = STED", 0).model()).contains(PsfModel.STED);

        String types = ZEISS
                + "Information|Image|Channel|ChannelType #1 = AiryScanSum\nInformation|Image|Channel|ChannelType #2 = AiryScanRingSheppardSum";
        assertThat(read("a", 2, types, 0).model()).contains(PsfModel.CONFOCAL);
        assertThat(read("a", 2, types, 1).model()).contains(PsfModel.ISM);

        assertThat(read("a", 1, "Information|Image|Z|ZAxisShear = Skew60", 0).isSkewed())
                .isTrue();
        assertThat(read("a", 1, "Information|Image|Z|ZAxisShear = None", 0).isSkewed())
                .isFalse();
    }
}
