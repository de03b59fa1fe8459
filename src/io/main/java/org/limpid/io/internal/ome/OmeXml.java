package org.limpid.io.internal.ome;

import ij.util.Tools;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.limpid.io.internal.file.Lengths;
import org.limpid.restore.BadInputException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** An element of OME-XML, of any version of the schema. */
public record OmeXml(Element element) {
    private static final Pattern ROOT = Pattern.compile("<(\\w+:)?OME[\\s>]");

    public static boolean isIn(String text) {
        return text.stripLeading().startsWith("<") && ROOT.matcher(text).find();
    }

    /** A document type is refused, and with it every entity that could name another file. */
    public static OmeXml parse(String xml) throws IOException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            DocumentBuilder parser = factory.newDocumentBuilder();
            parser.setErrorHandler(new DefaultHandler());
            return new OmeXml(
                    parser.parse(new InputSource(new StringReader(xml.strip()))).getDocumentElement());
        } catch (ParserConfigurationException | SAXException e) {
            throw new IOException("its OME-XML: " + e.getMessage(), e);
        }
    }

    public List<OmeXml> children(String name) {
        List<OmeXml> children = new ArrayList<>();
        for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child && name.equals(child.getLocalName())) {
                children.add(new OmeXml(child));
            }
        }
        return children;
    }

    public Optional<OmeXml> child(String name) {
        return children(name).stream().findFirst();
    }

    /** Of the element Pixels. None if one of them stands for several colours. */
    public List<OmeXml> channels() {
        List<OmeXml> channels = children("Channel");
        return channels.stream().allMatch(channel -> channel.whole("SamplesPerPixel", 1) == 1) ? channels : List.of();
    }

    /** Empty if there is no such attribute. */
    public String text(String attribute) {
        return element.getAttribute(attribute).strip();
    }

    public String content() {
        return element.getTextContent().strip();
    }

    public int whole(String attribute, int absent) {
        if (!text(attribute).matches("\\d{0,9}")) {
            throw new BadInputException("its OME-XML gives " + attribute + " as \"" + text(attribute) + "\"");
        }
        return text(attribute).isEmpty() ? absent : Integer.parseInt(text(attribute));
    }

    /** In the unit that the schema takes by default; NaN if it is missing, or in a unit that is no length. */
    public double length(String attribute, String unit) {
        String own = text(attribute + "Unit");
        return Tools.parseDouble(text(attribute))
                * (own.isEmpty() ? 1 : Lengths.nanometres(own) / Lengths.nanometres(unit));
    }
}
