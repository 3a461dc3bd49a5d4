using Microsoft.Win32.SafeHandles;

namespace Somma.Formats.Waveforms;

/// <summary>A small window that slides over a file, so that a reader can ask for bytes by their offset.</summary>
internal sealed class BinaryFile : IDisposable
{
    private const int ReadAhead = 1 << 14;
    private const int HeadLength = 1 << 12;
    private readonly SafeFileHandle _handle;
    private byte[] _window = [];
    private long _start;
    private int _filled;

    public BinaryFile(string path)
    {
        Path = path;
        // A recorder may still be appending to the file.
        _handle = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            Length = RandomAccess.GetLength(_handle);
        }
        catch (NotSupportedException)
        {
            _handle.Dispose();
            throw InputException.In(path, "waveforms cannot be read from a pipe. Save them to a file first.");
        }
    }

    public string Path { get; }

    public long Length { get; }

    /// <summary>Whether this is a file with something in it. A pipe has no length, and looking into it would use up its text.</summary>
    public static bool HasContent(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: > 0 };

    /// <summary>Enough of a file's first bytes to tell its format; none of a pipe or a missing file.</summary>
    public static byte[] Head(string path)
    {
        if (!HasContent(path))
        {
            return [];
        }

        using var file = new BinaryFile(path);
        return file.UpTo(0, HeadLength).ToArray();
    }

    /// <summary>Exactly these bytes. They are valid until the next call.</summary>
    public ReadOnlySpan<byte> At(long offset, int count)
    {
        if (offset < 0 || count < 0 || offset > Length - count)
        {
            throw Damaged(Math.Clamp(offset, 0, Length), "the file ends before the data that its headers announce");
        }

        if (offset < _start || offset + count > _start + _filled)
        {
            Fill(offset, (int)Math.Min(Math.Max(count, ReadAhead), Length - offset));
        }

        return _window.AsSpan((int)(offset - _start), count);
    }

    /// <summary>These bytes, or as many of them as the file has.</summary>
    public ReadOnlySpan<byte> UpTo(long offset, int count) =>
        offset >= Length ? [] : At(offset, (int)Math.Min(count, Length - offset));

    public InputException Damaged(long offset, string cause) =>
        InputException.AtByte(Path, offset, $"{cause}. The file is damaged: copy or export it again.");

    public void Dispose() => _handle.Dispose();

    private void Fill(long offset, int count)
    {
        if (_window.Length < count)
        {
            _window = new byte[count];
        }

        _start = offset;
        _filled = 0;
        while (_filled < count)
        {
            int read = RandomAccess.Read(_handle, _window.AsSpan(_filled, count - _filled), offset + _filled);
            _filled += read > 0 ? read : throw Damaged(offset + _filled, "the file became shorter while it was read");
        }
    }
}
