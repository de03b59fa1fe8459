package org.limpid.io.internal;

import ij.CompositeImage;
import ij.ImagePlus;
import ij.ImageStack;
import ij.measure.Calibration;
import ij.util.Tools;
import java.io.IOException;
import java.io.StringReader;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.limpid.restore.BadInputException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The axes, voxel size and optics of an OME-TIFF that holds one image in one file, with its planes in order. */
final class OmeXml {
    private static final String REMEDY = ". Open it with Bio-Formats in Fiji and save it as TIFF";

    private final Element pixels;

    OmeXml(String xml) throws IOException {
        NodeList images;
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            images = parser.parse(new InputSource(new StringReader(xml))).getElementsByTagNameNS("*", "Pixels");
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException("its OME-XML: " + e.getMessage(), e);
        }
        if (images.getLength() != 1) {
            throw new BadInputException("its OME-XML describes " + images.getLength() + " images, not one" + REMEDY);
        }
        pixels = (Element) images.item(0);
    }

    ImagePlus describe(String title, ImageStack pages) {
        Stacks.Axes axes = new Stacks.Axes(size('C'), size('Z'), size('T'));
        if (axes.planes() != pages.size()) {
            throw new BadInputException(
                    "it holds " + pages.size() + " of the " + axes.planes() + " planes of an OME-TIFF" + REMEDY);
        }
        NodeList channels = pixels.getElementsByTagNameNS("*", "Channel");
        // The samples of a colour pixel come out as neighbouring planes, whatever the declared order.
        String order = pixels.getAttribute("DimensionOrder").substring(2);
        order = channels.getLength() == 1 ? "C" + order.replace("C", "") : order;
        ImageStack stack = Stacks.sorted(pages, order, axes);
        for (int i = 0; i < stack.size(); i++) {
            String name =
                    channels.item(i % axes.channels()) instanceof Element channel ? channel.getAttribute("Name") : "";
            stack.setSliceLabel(name.isEmpty() ? null : name, i + 1);
        }
        ImagePlus image = Stacks.assemble(title, stack, axes, CompositeImage.COMPOSITE);
        calibrate(image.getCalibration());
        String optics = OmeOptics.info(pixels);
        if (!optics.isEmpty()) {
            image.setProperty("Info", optics);
        }
        return image;
    }

    private void calibrate(Calibration calibration) {
        if (micrometres('X') > 0 && micrometres('Y') > 0) {
            calibration.pixelWidth = micrometres('X');
            calibration.pixelHeight = micrometres('Y');
            calibration.pixelDepth = micrometres('Z') > 0 ? micrometres('Z') : 1;
            calibration.setUnit("um");
        }
        calibration.frameInterval = Tools.parseDouble(pixels.getAttribute("TimeIncrement"), 0);
        if (pixels.hasAttribute("TimeIncrementUnit")) {
            calibration.setTimeUnit(pixels.getAttribute("TimeIncrementUnit"));
        }
    }

    private int size(char axis) {
        return Integer.parseInt(pixels.getAttribute("Size" + axis));
    }

    private double micrometres(char axis) {
        String unit = pixels.getAttribute("PhysicalSize" + axis + "Unit");
        return Tools.parseDouble(pixels.getAttribute("PhysicalSize" + axis))
                * (unit.isEmpty() ? 1 : VoxelSize.nanometres(unit) / 1e3);
    }
}
