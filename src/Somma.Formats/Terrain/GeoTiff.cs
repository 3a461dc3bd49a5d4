using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Somma.Surveys;

namespace Somma.Formats.Terrain;

/// <summary>The elevations of a GeoTIFF. Only the strips or tiles that are asked for are decoded.</summary>
internal sealed class GeoTiff : IElevationGrid, IDisposable
{
    /// <summary>A strip or tile is decoded whole, so one of more bytes than this is refused.</summary>
    private const long LargestBlock = 1L << 30;

    private readonly string _path;
    private readonly Tiff _tiff;
    private readonly GeoTags _tags;
    private readonly bool _northFirst;
    private readonly int _blockWidth;
    private readonly int _blockHeight;
    private readonly int _bits;
    private readonly SampleFormat _format;

    /// <summary>The decoded blocks of one band across the image, by their number.</summary>
    private readonly Dictionary<int, byte[]> _blocks = [];
    private int _band;

    static GeoTiff() => Tiff.SetErrorHandler(new Silence());

    private GeoTiff(string path, Tiff tiff)
    {
        _path = path;
        _tiff = tiff;
        _tags = new(tiff, path);
        int width = Field(TiffTag.IMAGEWIDTH);
        int height = Field(TiffTag.IMAGELENGTH);
        (Nodes, _northFirst) = _tags.Place(width, height);
        _blockWidth = tiff.IsTiled() ? Field(TiffTag.TILEWIDTH) : width;
        _blockHeight = tiff.IsTiled()
            ? Field(TiffTag.TILELENGTH)
            : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), height);
        _bits = Field(TiffTag.BITSPERSAMPLE);
        _format = (SampleFormat)Field(TiffTag.SAMPLEFORMAT);
        if (Field(TiffTag.SAMPLESPERPIXEL) > 1)
        {
            throw InputException.In(
                path,
                "this TIFF has several bands, like a picture. Give a grid of elevations alone."
            );
        }

        bool decodes = tiff.IsCodecConfigured((Compression)Field(TiffTag.COMPRESSION));
        if (!decodes || BlockBytes is <= 0 or > LargestBlock)
        {
            throw Unreadable(path);
        }
    }

    public MapGrid Nodes { get; }

    public bool? InDegrees => _tags.InDegrees;

    public UtmZone? Zone => _tags.Zone;

    /// <summary>What had to be assumed, if anything.</summary>
    public string? Note =>
        _tags.AssumesFeet
            ? $"{_path} is in feet on the map and states no unit of height, so its heights were taken as feet too."
            : null;

    private long BlockBytes => (long)_blockWidth * _blockHeight * (_bits / 8);

    /// <summary>The byte order, and then 42, or 43 for BigTIFF.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        head is [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..];

    public static GeoTiff Open(string path)
    {
        var tiff = Guarded(path, () => Tiff.Open(path, "r")) ?? throw Unreadable(path);
        try
        {
            return Guarded(path, () => new GeoTiff(path, tiff));
        }
        catch
        {
            tiff.Dispose();
            throw;
        }
    }

    public void ReadLine(int i, int j, Span<double> elevations)
    {
        var (band, row) = Math.DivRem(_northFirst ? Nodes.CountNorth - 1 - j : j, _blockHeight);
        if (band != _band)
        {
            _blocks.Clear();
            _band = band;
        }

        int blocksAcross = (Nodes.CountEast + _blockWidth - 1) / _blockWidth;
        for (int n = 0; n < elevations.Length; n++)
        {
            var (across, column) = Math.DivRem(i + n, _blockWidth);
            int number = (band * blocksAcross) + across;
            byte[] block = _blocks.GetValueOrDefault(number) ?? Decode(number);
            elevations[n] = _tags.Elevation(Sample(block, (row * _blockWidth) + column));
        }
    }

    public void Dispose() => _tiff.Dispose();

    private static InputException Unreadable(string path) =>
        InputException.In(
            path,
            "this TIFF is damaged, or is packed in a way that Somma cannot read. Write it again, as with gdal_translate -ot Float32 -co COMPRESS=DEFLATE."
        );

    /// <summary>LibTiff meets a damaged file with whatever exception its code runs into.</summary>
    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SystemException fault) when (fault is not (IOException or UnauthorizedAccessException))
        {
            throw new InputException(Unreadable(path).Message, fault);
        }
    }

    private byte[] Decode(int number)
    {
        var block = new byte[BlockBytes];
        int read = Guarded(_path, () =>
            _tiff.IsTiled() ? _tiff.ReadEncodedTile(number, block, 0, -1) : _tiff.ReadEncodedStrip(number, block, 0, -1)
        );
        return _blocks[number] = read > 0 ? block : throw Unreadable(_path);
    }

    private double Sample(byte[] block, int index) =>
        (_format, _bits) switch
        {
            (SampleFormat.IEEEFP, 32) => MemoryMarshal.Cast<byte, float>(block.AsSpan())[index],
            (SampleFormat.IEEEFP, 64) => MemoryMarshal.Cast<byte, double>(block.AsSpan())[index],
            (SampleFormat.INT, 16) => MemoryMarshal.Cast<byte, short>(block.AsSpan())[index],
            (SampleFormat.INT, 32) => MemoryMarshal.Cast<byte, int>(block.AsSpan())[index],
            (SampleFormat.UINT, 8) => block[index],
            (SampleFormat.UINT, 16) => MemoryMarshal.Cast<byte, ushort>(block.AsSpan())[index],
            (SampleFormat.UINT, 32) => MemoryMarshal.Cast<byte, uint>(block.AsSpan())[index],
            _ => throw Unreadable(_path),
        };

    private int Field(TiffTag tag) =>
        _tiff.GetFieldDefaulted(tag) is [var value, ..] ? value.ToInt() : throw Unreadable(_path);

    /// <summary>LibTiff would print a warning for each of GeoTIFF's tags, and its errors are told by what it returns.</summary>
    private sealed class Silence : TiffErrorHandler
    {
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args) { }

        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) { }
    }
}
