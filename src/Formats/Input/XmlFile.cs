using System.Globalization;
using System.Xml;

namespace Fleet.Formats.Input;

/// <summary>Streams an XML file node by node. It resolves no entities, and its errors name the line.</summary>
internal sealed class XmlFile : IDisposable
{
    private readonly InputFile _file;
    private readonly XmlReader _reader;

    public XmlFile(InputFile file)
    {
        _file = file;
        var text = file.OpenText();

        // XML forbids anything before its declaration, but editors leave blank lines there.
        while (text.Peek() >= 0 && char.IsWhiteSpace((char)text.Peek()))
        {
            SkippedLines += text.Read() == '\n' ? 1 : 0;
        }

        _reader = XmlReader.Create(
            text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null, IgnoreWhitespace = true, CloseInput = true });
    }

    public XmlNodeType NodeType => _reader.NodeType;

    /// <summary>An element's name, without its namespace.</summary>
    public string Name => _reader.LocalName;

    public string Value => _reader.Value;

    public int Depth => _reader.Depth;

    public Location Location => _file.Location with { Line = SkippedLines + ((IXmlLineInfo)_reader).LineNumber };

    private int SkippedLines { get; }

    public static string RootOf(InputFile file)
    {
        using var xml = new XmlFile(file);
        while (xml.Read() && xml.NodeType != XmlNodeType.Element)
        {
            continue;
        }

        return xml.Name;
    }

    public bool Read()
    {
        try
        {
            return _reader.Read()
                && (Depth <= Limits.Nesting ? true : throw Location.Expected($"at most {Limits.Nesting} levels", "more"));
        }
        catch (XmlException failure)
        {
            var problem = Wording.Printable(failure.Message.Split(" Line ")[0]);
            throw (_file.Location with { Line = SkippedLines + failure.LineNumber })
                .Error($"expected well-formed XML. {problem}");
        }
    }

    public bool IsStartOf(string element) => NodeType == XmlNodeType.Element && Name == element;

    /// <summary>The text inside the current element, which is read to its end.</summary>
    public string ReadText()
    {
        var (text, depth, empty) = ("", Depth, _reader.IsEmptyElement);
        while (!empty && Read() && Depth > depth)
        {
            text += NodeType is XmlNodeType.Text or XmlNodeType.CDATA ? Value : "";
        }

        return text.Trim();
    }

    public string? Attribute(string name) => _reader.GetAttribute(name);

    public string Text(string attribute) =>
        Attribute(attribute) ?? throw Location.Expected($"the attribute {attribute} on <{Name}>", "none");

    /// <summary>An attribute that holds a number from −limit to limit.</summary>
    public double Number(string attribute, double limit) =>
        double.TryParse(Text(attribute), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && Math.Abs(number) <= limit
            ? number
            : throw Location.Field(attribute).Expected($"a number from {-limit} to {limit}", Wording.Quote(Text(attribute)));

    public void Dispose() => _reader.Dispose();
}
